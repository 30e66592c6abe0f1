export const MINUTE = 60,
  HOUR = 3600,
  DAY = 86400;

export const number = (value, places) =>
  Number.isFinite(value)
    ? value
        .toFixed(places)
        .replace(/^-(?=[0.]*$)/, '')
        .replace('-', '−')
    : '–';

/** To three figures or so, without trailing zeros. */
export const brief = value =>
  number(value, Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2)
    .replace(/(\.\d*?)0+$/, '$1')
    .replace(/\.$/, '');

export function duration(seconds) {
  const part = (unit, within = Infinity) => Math.floor((Math.max(0, seconds) % within) / unit);
  const pair = (large, largeUnit, small, smallUnit) => `${large} ${largeUnit}${small ? ` ${small} ${smallUnit}` : ''}`;
  if (seconds >= 2 * DAY) return pair(part(DAY), 'd', part(HOUR, DAY), 'h');
  if (seconds >= HOUR) return pair(part(HOUR), 'h', part(MINUTE, HOUR), 'min');
  return seconds >= MINUTE ? `${part(MINUTE)} min` : `${part(1)} s`;
}

const two = value => String(value).padStart(2, '0');
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

export function clock(utc, withSeconds = false) {
  const at = new Date(utc * 1000);
  return `${two(at.getHours())}:${two(at.getMinutes())}${withSeconds ? `:${two(at.getSeconds())}` : ''}`;
}

export function day(utc) {
  const at = new Date(utc * 1000);
  return `${at.getDate()} ${MONTHS[at.getMonth()]}`;
}

export const moment = utc => `${day(utc)} ${clock(utc)}`;

/** The value of a datetime-local input. */
export const localInput = utc =>
  new Date((utc - new Date(utc * 1000).getTimezoneOffset() * 60) * 1000).toISOString().slice(0, 16);

const SPELLINGS = new Map([
  ['ph', 'pH'],
  ['orp', 'redox'],
  ['do', 'DO'],
  ['i2c', 'I²C'],
  ['cod', 'COD'],
  ['pao', 'PAO'],
  ['kla', 'kLa'],
]);

/** 'orp_stale' becomes 'Redox stale'. */
export function words(name) {
  const text = String(name ?? '')
    .split('_')
    .map(word => SPELLINGS.get(word) ?? word)
    .join(' ');
  return /^.[A-Z]/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

/** The board writes its reasons in lower case and without a full stop. */
export const sentence = text =>
  text ? `${/^.[A-Z]|^\w+_/.test(text) ? text[0] : text[0].toUpperCase()}${text.slice(1)}${/[.!?]$/.test(text) ? '' : '.'}` : '';

export const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
