// Every string becomes a text node. The page's policy forbids setting HTML, so no other way would work.

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export function h(spec, attributes = {}, ...children) {
  const [tag, ...classes] = spec.split('.');
  return build(document.createElement(tag), { class: classes.join(' ') || false, ...attributes }, children);
}

export const svg = (tag, attributes, ...children) =>
  build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** Makes a container hold one element for each item, and leaves alone those that it has, with what was typed in them. */
export function sync(container, items, keyOf, render) {
  const wanted = new Map(items.map((item) => [String(keyOf(item)), item]));
  const kept = new Map();
  for (const child of [...container.children]) {
    if (wanted.has(child.dataset.key)) kept.set(child.dataset.key, child);
    else child.remove();
  }
  [...wanted].forEach(([id, item], index) => {
    const element = kept.get(id) ?? render(item);
    element.dataset.key = id;
    if (container.children[index] !== element) container.insertBefore(element, container.children[index] ?? null);
  });
}

export function when(iso) {
  const time = new Date(iso);
  const today = time.toDateString() === new Date().toDateString();
  const form = today ? { timeStyle: 'medium' } : { month: 'short', day: 'numeric', hour: '2-digit', minute: '2-digit' };
  return h('time', { datetime: iso, title: iso }, time.toLocaleString([], form));
}

/** An object's members as [name, JSON text] pairs. It splits the text, since parsing would round large numbers. */
export function members(json) {
  const pairs = [];
  let depth = 0;
  for (const token of json.match(/"(?:[^"\\]|\\.)*"|[{}[\],:]|[^"{}[\],:]+/g) ?? []) {
    if (token === '}' || token === ']') depth--;
    const last = pairs.at(-1);
    if (depth === 1 && (token === ',' || !last)) pairs.push([token === ',' ? null : token, '']);
    else if (depth === 1 && last[0] === null) last[0] = token;
    else if (depth > 1 || (depth === 1 && token !== ':')) last[1] += token;
    if (token === '{' || token === '[') depth++;
  }
  return pairs.map(([name, value]) => [name?.slice(1, -1), value]);
}

/** Shows a string's line breaks and quotes as they are. Invisible characters stay escaped. */
const readable = (json) =>
  json.startsWith('"') ? json.replace(/\\(.)/g, (escape, letter) => ({ n: '\n', '"': '"' })[letter] ?? escape) : json;

export function fields(json) {
  const pairs = members(json);
  if (!pairs.length) return h('p.muted', {}, 'No arguments.');
  return h('dl', {}, pairs.flatMap(([name, value]) => [h('dt.mono', {}, name), h('dd', {}, h('pre', {}, readable(value)))]));
}

/** Runs a button's action once at a time, and shows its failure in `problem`. */
export const acting = (problem, action) => async (event) => {
  event.preventDefault();
  const button = event.submitter ?? event.currentTarget;
  button.disabled = true;
  problem.textContent = '';
  try {
    await action();
  } catch (error) {
    problem.textContent = error.message;
  } finally {
    button.disabled = false;
  }
};
