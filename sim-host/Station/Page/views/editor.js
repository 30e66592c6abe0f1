import { fill, h } from '../kit/dom.js';

const TOKENS =
  /(?<comment>#.*)|(?<text>"(?:\\.|[^"\\])*"|'[^']*')|(?<heading>^\s*\[.*?\]+)|(?<value>(?<![\w.])(?:-?\d[\w.]*|true|false))|[\w]+|./g;

function colour(line) {
  return [...line.matchAll(TOKENS)].map(match => {
    const kind = Object.keys(match.groups).find(name => match.groups[name] != null);
    return kind ? h('span', { class: `toml-${kind}` }, match[0]) : match[0];
  });
}

/** A plain text area, transparent over a coloured copy of its text, so that typing, undo and selection stay the browser's own. */
export function editor(label, onchange) {
  const copy = h('div.copy', { 'aria-hidden': 'true' });
  const area = h('textarea', {
    'aria-label': label,
    spellcheck: 'false',
    autocapitalize: 'off',
    wrap: 'off',
    oninput: () => {
      paint();
      onchange();
    },
  });
  let badLine = 0;

  function paint() {
    fill(
      copy,
      area.value.split('\n').map((line, i) => h('div', { class: i + 1 === badLine ? 'bad' : '' }, colour(line))),
    );
  }

  return {
    element: h('div.editor', h('div.sheet', copy, area)),
    get text() {
      return area.value;
    },
    set text(text) {
      area.value = text;
      paint();
      onchange();
    },
    markLine(line) {
      badLine = line;
      paint();
    },
    revealMark: () => copy.querySelector('.bad')?.scrollIntoView({ block: 'center', behavior: 'smooth' }),
  };
}
