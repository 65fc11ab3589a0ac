import { get, post } from './api.js';
import { acting, h, sync, when } from './dom.js';

function card(given, refresh) {
  const problem = h('p.error', { role: 'alert' });
  const owner = [given.principal || 'Everyone', given.run].filter(Boolean).join(' · ');
  return h('section.card', {},
    h('div.row', {}, h('h2', {}, given.label), h('span', {}, owner)),
    h('p.muted', {}, `Came with ${given.tool}, call `, h('span.mono', {}, given.call), ' · lapses ', when(given.lapses)),
    h('button', { onclick: acting(problem, () => post('clear', given).then(refresh)) }, 'Clear'),
    problem);
}

export function labelsPage(main, query, refresh) {
  const cards = h('div');
  const empty = h('p.empty', { hidden: true }, 'No caller has a label.');
  main.append(h('h1', {}, 'Labels'), cards, empty);
  return async () => {
    const labels = await get('labels');
    sync(cards, labels, JSON.stringify, (given) => card(given, refresh));
    empty.hidden = labels.length > 0;
  };
}
