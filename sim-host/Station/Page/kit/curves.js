// A curve is { name, colour, x, y }, and optionally: min and max (a band), gap (the longest step in x that is joined),
// look ('dashed', 'dots' or 'bars') and opacity.
import { svg } from './dom.js';

const WIDEST_BAR = 26;

/** A curve from a chart route's answer. */
export function curveOf(plot, key, rest, toX = utc => utc) {
  const channel = plot?.channels[key];
  if (!channel) return { x: [], y: [], ...rest };

  // A board without a broker keeps one record a minute, and that is no gap.
  const gapS = Math.max(2.5 * plot.bucket_s, 150);
  return { x: plot.utc.map(toX), y: channel.mean, min: channel.min, max: channel.max, gap: toX(gapS) - toX(0), ...rest };
}

/** The indices of each unbroken stretch. */
function stretches({ x, y, gap = Infinity }) {
  const all = [];
  y.forEach((value, i) => {
    if (value == null) return;
    if (y[i - 1] == null || x[i] - x[i - 1] > gap) all.push([]);
    all.at(-1).push(i);
  });
  return all;
}

export function drawCurve(curve, toX, toY, bottom) {
  const style = { color: curve.colour, opacity: curve.opacity ?? 1 };
  const runs = stretches(curve);
  if (curve.look === 'dots')
    return svg(
      'g.dots',
      { style },
      runs.flat().map(i => svg('circle', { cx: toX(curve.x[i]), cy: toY(curve.y[i]), r: 4 })),
    );
  if (curve.look === 'bars') {
    const width = Math.min(WIDEST_BAR, (toX(1) - toX(0)) * 0.7);
    return svg(
      'g.bars',
      { style },
      runs
        .flat()
        .map(i =>
          svg('rect', {
            x: toX(curve.x[i]) - width / 2,
            y: toY(curve.y[i]),
            width,
            height: Math.max(0, bottom - toY(curve.y[i])),
            rx: 2,
          }),
        ),
    );
  }

  const through = (run, values) => run.map(i => `${toX(curve.x[i])} ${toY(values[i])}`).join('L');
  const under = run => `M${toX(curve.x[run[0]])} ${bottom}L${through(run, curve.y)}V${bottom}z`;
  return svg(
    'g',
    { style },
    curve.filled && svg('path.under', { d: runs.map(under).join('') }),
    curve.min &&
      svg('path.spread', { d: runs.map(run => `M${through(run, curve.max)}L${through(run.toReversed(), curve.min)}z`).join('') }),
    svg('path.line', { class: curve.look, d: runs.map(run => `M${through(run, curve.y)}h0`).join('') }),
  );
}

/** The curve's value nearest to x, if it has one within reach. */
export function valueAt(curve, x, reach) {
  let best = null,
    distance = reach;
  curve.x.forEach((at, i) => {
    if (Math.abs(at - x) <= distance && curve.y[i] != null) [best, distance] = [curve.y[i], Math.abs(at - x)];
  });
  return best;
}
