// Edit a recipe, have the board's own parser check it, try it on the model, and send it.
import { get, post } from '../kit/api.js';
import { NITRATE, phaseColour, PHOSPHATE } from '../kit/channels.js';
import { Chart } from '../kit/chart.js';
import { fill, h, ignoreRefusal } from '../kit/dom.js';
import { brief, duration, number, plural, words } from '../kit/format.js';
import { button, confirm, field, form, numberInput, options, select, table } from '../kit/forms.js';
import { icon } from '../kit/icons.js';
import { editor } from './editor.js';
import { timeline } from './timeline.js';

const PAUSE_MS = 250;

export function recipeTab(remote) {
  const sheet = editor('Recipe text', () => {
    clearTimeout(timer);
    timer = setTimeout(() => check().catch(ignoreRefusal), PAUSE_MS);
  });
  const verdict = h('div.verdict', { role: 'status' }),
    trial = h('div.trial'),
    sending = h('div');
  const source = select(
    'source',
    [
      ['', 'Start from…'],
      ['/', 'The running recipe'],
    ],
    () => open(source.value).catch(ignoreRefusal),
  );
  const scenario = select('scenario', []);
  const tryButton = button('Try on the model', null, { viewers: true });
  let timer,
    opened = '',
    loaded = false;

  async function open(name) {
    source.value = '';
    const { text } = name === '/' ? await remote.get('recipe') : await get(`recipes/${encodeURIComponent(name)}`);
    const replace = async () => {
      sheet.text = opened = text;
    };
    if (sheet.text === opened) return replace();
    confirm('Replace your edits?', 'They have not been sent to the reactor.', 'Replace', replace);
  }

  async function check() {
    const { text } = sheet;
    const { ok, line, error, recipe } = await post('recipes/check', { text });
    if (text !== sheet.text) return;

    const lacking = recipe?.outputs.filter(name => !(remote.reactor.state?.outputs?.includes(name) ?? true)) ?? [];
    sheet.markLine(line ?? 0);
    tryButton.disabled = !ok;
    fill(trial);
    fill(
      verdict,
      ok
        ? [
            h(
              'p.notice.good',
              icon('done'),
              `${recipe.name}: ${plural(recipe.phases.length, 'phase')} in ${duration(recipe.cycle_s)}`,
            ),
            timeline(recipe),
            lacking.length > 0 && h('p.notice.warn', icon('alarm'), `This board has no output for ${lacking.join(', ')}.`),
          ]
        : h('p.notice.bad', { onclick: sheet.revealMark }, icon('refused'), `${line > 0 ? `Line ${line}: ` : ''}${error}`),
    );
    fill(sending, button('Send to the reactor', send, { look: 'primary', disabled: !ok }));
  }

  async function send() {
    const { text } = sheet;
    if (!(await remote.command('Load recipe', { do: 'load_recipe', text }))) opened = text;
  }

  async function tryOnModel(values) {
    fill(trial, h('p.empty', 'Simulating…'));
    fill(
      trial,
      await post('recipes/try', { text: sheet.text, ...values }).then(trialResult, refusal =>
        h('p.notice.bad', icon('refused'), refusal.message),
      ),
    );
    trial.scrollIntoView({ block: 'nearest', behavior: 'smooth' });
  }

  async function update({ simulation, state, recipe }) {
    if (loaded) return;
    const { recipes, scenarios } = await get('recipes');
    if (loaded) return;
    loaded = true;
    source.append(...options(recipes.map(name => [name, name])));
    fill(scenario, options(scenarios.map(name => [name, name])));
    scenario.value = [simulation?.scenario, state?.recipe, 'kuba-a2'].find(name => scenarios.includes(name));
    await open(recipe ? '/' : 'kuba-a2');
  }

  const element = h(
    'div',
    h(
      'div.recipe',
      sheet.element,
      h(
        'div.stack',
        field('Text', source),
        verdict,
        form(
          tryOnModel,
          h('h3', 'Try it first'),
          h('p.hint', 'The firmware runs it against the full model. The reactor is not touched.'),
          h(
            'div.fields',
            field('Sludge and feed of', scenario),
            field('Cycles', numberInput('cycles', { min: 1, max: 100, step: 1, value: 8, required: true })),
          ),
          h('div.row', tryButton),
        ),
        h('h3', 'Then send it'),
        h('p.hint', 'The board checks it again, and switches when the cycle ends.'),
        sending,
      ),
    ),
    trial,
  );
  return { element, update };
}

function trialResult({ cycles, time_h: x, phases, alarms, warnings, ...curves }) {
  const bands = phases.map((phase, i) => ({
    from: phase.start_h,
    to: phases[i + 1]?.start_h ?? x.at(-1),
    colour: phaseColour(phase.kind),
  }));
  const charts = [PHOSPHATE, NITRATE].map(channel => {
    const chart = new Chart({ ...channel, axis: 'hours' });
    chart.draw({
      from: 0,
      to: x.at(-1) || 1,
      bands,
      curves: [{ name: channel.name, colour: channel.colour, filled: true, x, y: curves[channel.truth] }],
    });
    return chart.element;
  });
  return [
    h('h3', 'On the model'),
    warnings.map(warning => h('p.notice.warn', icon('alarm'), warning)),
    alarms.map(alarm => h('p.notice.warn', icon('alarm'), `${words(alarm.name)} in cycle ${alarm.cycle}: ${alarm.detail}`)),
    h('div.chart-grid', charts),
    table(
      ['Cycle', 'Effluent, mg P/L', 'Nitrate, mg N/L', 'Ammonium, mg N/L', 'VSS, g/L', 'Nitrate dosed, mL'],
      cycles.map(cycle => [
        String(cycle.cycle),
        number(cycle.po4_effluent_mg_l, 1),
        number(cycle.no3_effluent_mg_l, 1),
        number(cycle.nh4_effluent_mg_l, 1),
        number(cycle.vss_g_l, 2),
        brief(cycle.nitrate_dosed_ml),
      ]),
    ),
  ];
}
