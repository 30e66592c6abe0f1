// Everything on the page is built here, from text nodes and attributes, so no name or note can ever become markup.

function build(element, classes, items) {
  element.classList.add(...classes);
  const attributes = items[0]?.constructor === Object ? items.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (value == null || value === false) continue;
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (name === 'class') element.classList.add(...value.split(' ').filter(Boolean));
    else if (name === 'style') Object.entries(value).forEach(([key, setting]) => element.style.setProperty(key, setting));
    else element.setAttribute(name, value === true ? '' : value);
  }
  return fill(element, items);
}

/** h('p.hint', { title: 'optional attributes' }, 'text', child, [more]) */
export function h(selector, ...items) {
  const [tag, ...classes] = selector.split('.');
  return build(document.createElement(tag), classes, items);
}

export function svg(selector, ...items) {
  const [tag, ...classes] = selector.split('.');
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), classes, items);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(child => child != null && child !== false));
  return element;
}

const shown = new WeakMap();

/** Rebuilds only when the facts change, so that a button is not replaced under a finger. */
export function show(element, facts, render) {
  const key = JSON.stringify(facts);
  if (shown.get(element) === key) return;
  shown.set(element, key);
  fill(element, render());
}

/** Calls a task until the signal aborts, never twice at once. A failure to reach the station is shown by the page's own poll. */
export async function repeat(everyMs, signal, task) {
  while (!signal.aborted) {
    if (!document.hidden) await task().catch(ignoreRefusal);
    await new Promise(resolve => setTimeout(resolve, everyMs));
  }
}

export function ignoreRefusal(problem) {
  if (problem.name !== 'Refusal') reportError(problem);
}
