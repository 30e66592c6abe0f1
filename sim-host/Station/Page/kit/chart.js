import { drawCurve, valueAt } from './curves.js';
import { fill, h, svg } from './dom.js';
import { number } from './format.js';
import { limits, numberTicks, scale, X_AXES } from './scales.js';

const TOP = 10,
  RIGHT = 8,
  BOTTOM = 22,
  AXIS_REM = 3.6;
const PIXELS_PER_TICK = 80,
  LEAST_DRAG = 12,
  REACH = 14,
  LETTER_WIDTH = 6.2,
  LONGEST_LABEL = 24;
let chartCount = 0;

/**
 * options: name, unit, places, leastSpan, floor, axis (a key of X_AXES), and the callbacks onPoint(x) and onZoom(from, to).
 * draw() takes { from, to } and any of: curves; bands and spans [{ from, to, colour }]; marks [{ at, label, look }]; level;
 * and rows [{ name, colour, on: [[from, to, share]] }], which take the place of the y axis.
 */
export class Chart {
  #options;
  #data;
  #frame;
  #pointed = null;
  #dragFrom = null;
  #clipId = `plot-${++chartCount}`;
  #legend = h('span.legend');
  #picture = svg('svg', { role: 'img' });
  #cursor = svg('g');

  constructor(options) {
    this.#options = { places: 1, leastSpan: 1, axis: 'time', ...options };
    const plot = h('div.plot', this.#picture);
    this.element = h(
      'figure.chart',
      { 'aria-label': options.name },
      h('figcaption', h('b', options.name), h('small', options.unit), this.#legend),
      plot,
    );
    this.#picture.ariaLabel = `Chart of ${options.name}`;
    this.#listen(plot);
    new ResizeObserver(() => this.#data && this.draw(this.#data)).observe(plot);
  }

  draw(data) {
    this.#data = { curves: [], bands: [], spans: [], marks: [], ...data };
    const { from, to, curves, bands, spans, marks, rows, level } = this.#data;
    this.element.style.setProperty('--rows', rows?.length ?? 0);
    const { clientWidth: width, clientHeight: height } = this.#picture.parentElement;
    if (width === 0) return;

    const left = AXIS_REM * parseFloat(getComputedStyle(document.documentElement).fontSize),
      right = width - RIGHT,
      bottom = height - BOTTOM;
    const [low, high] = limits(
      [level, ...curves.flatMap(curve => [curve.min ?? [], curve.max ?? curve.y].flat())],
      this.#options.leastSpan,
      this.#options.floor,
    );
    const toX = scale(from, to, left, right),
      toY = scale(low, high, bottom, TOP);
    const box = (start, end, y, tall) => ({ x: toX(start), width: Math.max(1, toX(end) - toX(start)), y, height: tall });
    const rowHeight = (bottom - TOP) / rows?.length;
    this.#frame = { left, right, bottom, toX };

    fill(
      this.#picture,
      svg('clipPath', { id: this.#clipId }, svg('rect', box(from, to, 0, bottom + 4))),
      !rows &&
        numberTicks(low, high, Math.min(6, (bottom - TOP) / 24)).map(([value, label]) => [
          svg('path.grid', { d: `M${left} ${toY(value)}H${right}` }),
          svg('text.tick', { x: left - 7, y: toY(value) + 4, 'text-anchor': 'end' }, label),
        ]),
      X_AXES[this.#options.axis]
        .ticks(from, to, ((right - left) / PIXELS_PER_TICK) * 1.3)
        .filter(([at]) => toX(at) < right - 10)
        .map(([at, label]) => svg('text.tick', { x: toX(at), y: height - 4, 'text-anchor': 'middle' }, label)),
      svg(
        'g',
        { 'clip-path': `url(#${this.#clipId})` },
        bands.map(band =>
          svg(
            'g',
            { style: { color: band.colour } },
            svg('rect.band', box(band.from, band.to, TOP, bottom - TOP)),
            svg('rect.band-edge', box(band.from, band.to, bottom + 1, 3)),
          ),
        ),
        spans.map(span => svg('rect.span', { ...box(span.from, span.to, TOP - 6, 4), style: { color: span.colour } })),
        rows?.map((row, i) =>
          svg(
            'g.bars',
            { style: { color: row.colour } },
            row.on.map(([start, end, share]) =>
              svg('rect', { ...box(start, end, TOP + (i + 0.15) * rowHeight, rowHeight * 0.7), opacity: 0.35 + 0.65 * share }),
            ),
          ),
        ),
        level != null && svg('path.level', { d: `M${left} ${toY(level)}H${right}` }),
        curves.map(curve => drawCurve(curve, toX, toY, bottom)),
        this.#drawMarks(marks),
      ),
      rows?.map((row, i) => svg('text.halo.tick', { x: 0, y: TOP + (i + 0.5) * rowHeight + 4 }, row.name)),
      !rows &&
        !curves.some(curve => curve.y.some(Number.isFinite)) &&
        svg('text.nothing', { x: (left + right) / 2, y: (TOP + bottom) / 2, 'text-anchor': 'middle' }, 'No readings here'),
      this.#cursor,
    );
    this.point(this.#pointed);
  }

  /** Shows the values at x, or with null the legend alone. */
  point(x) {
    this.#pointed = x;
    if (!this.#frame) return;
    const { left, right, bottom, toX } = this.#frame,
      { from, to, curves, marks } = this.#data;
    const reach = this.#options.axis === 'cycles' ? 0.5 : (REACH * (to - from)) / (right - left);
    const named = curves.filter(curve => curve.name && curve.y.some(Number.isFinite));
    fill(
      this.#legend,
      named
        .filter(curve => x != null || curve.name !== this.#options.name)
        .map(curve =>
          h(
            'span',
            h('i.swatch', { class: curve.look, style: { color: curve.colour, opacity: curve.opacity ?? 1 } }),
            x == null ? curve.name : h('b', { title: curve.name }, number(valueAt(curve, x, reach), this.#options.places)),
          ),
        ),
    );
    if (x == null) return void fill(this.#cursor);

    const near = marks.find(mark => Math.abs(mark.at - x) < reach / 2);
    const [start, end] = [this.#dragFrom ?? x, x].map(toX).sort((a, b) => a - b);
    const flipped = toX(x) > (left + right) / 2;
    fill(
      this.#cursor,
      svg('rect.cursor', { x: start, width: Math.max(0.1, end - start), y: TOP, height: bottom - TOP }),
      svg(
        'text.halo',
        { x: toX(x) + (flipped ? -6 : 6), y: bottom - 6, 'text-anchor': flipped ? 'end' : 'start' },
        near?.label ?? X_AXES[this.#options.axis].label(x),
      ),
    );
  }

  /** Every mark gets its line, and its words too if they fit beside it without touching another. */
  #drawMarks(marks) {
    const { left, right, bottom, toX } = this.#frame;
    const sorted = marks.toSorted((a, b) => a.at - b.at);
    let freeFrom = left;
    return sorted.map(({ at, label, look }, i) => {
      const x = toX(at),
        text = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
      const room = text.length * LETTER_WIDTH + 8;
      const side = x + room <= (i + 1 < sorted.length ? toX(sorted[i + 1].at) : right) ? 1 : x - room >= freeFrom ? -1 : 0;
      freeFrom = side > 0 ? x + room : x;
      return svg(
        'g.mark',
        { class: look },
        svg('path', { d: `M${x} ${TOP}V${bottom}` }),
        svg('circle', { cx: x, cy: TOP, r: 3 }),
        side !== 0 && svg('text.halo', { x: x + 5 * side, y: TOP + 13, 'text-anchor': side > 0 ? 'start' : 'end' }, text),
      );
    });
  }

  #listen(plot) {
    const { onZoom, onPoint = x => this.point(x) } = this.#options;
    const xOf = event => {
      const { left, right } = this.#frame,
        { from, to } = this.#data;
      return (
        from + Math.min(1, Math.max(0, (event.clientX - plot.getBoundingClientRect().left - left) / (right - left))) * (to - from)
      );
    };
    const on = (type, handle) => plot.addEventListener(type, event => this.#frame && handle(event));

    on('pointermove', event => onPoint(xOf(event)));
    on('pointerleave', () => onPoint(null));
    on('pointercancel', () => (this.#dragFrom = null));
    if (!onZoom) return;

    plot.classList.add('zooms');
    on('pointerdown', event => {
      plot.setPointerCapture(event.pointerId);
      this.#dragFrom = xOf(event);
      onPoint(this.#dragFrom);
    });
    on('pointerup', event => {
      const [start, end] = [this.#dragFrom ?? xOf(event), xOf(event)].sort((a, b) => a - b);
      this.#dragFrom = null;
      if (this.#frame.toX(end) - this.#frame.toX(start) >= LEAST_DRAG) onZoom(start, end);
    });
  }
}
