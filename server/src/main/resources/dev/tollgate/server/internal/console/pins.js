import { get, post } from './api.js';
import { acting, h } from './dom.js';

/** A card stays where it is once its change is accepted or gone, so that no other moves under the pointer. */
function card(change) {
  const status = h('p.problem', { role: 'status' });
  const accept = acting(status, async () => {
    await post('accept', { id: change.id });
    end('Accepted.');
  });
  const button = h('button.primary', { onclick: (event) => event.detail > 1 || accept(event) }, 'Accept the change');
  const element = h('article.card.waiting', {},
    h('div.row', {}, h('h2', {}, change.tool), h('span.badge.bad', {}, 'held'), h('span.muted', {}, `Its definition in ${change.toolset} has changed. No model sees the new words.`)),
    h('div.difference', {}, change.difference.map((line) => h(`pre.${line.startsWith('+') ? 'good' : 'bad'}`, {}, line))),
    h('div.row', {}, button), status);
  function end(text) {
    if (element.classList.contains('ended')) return;
    element.className = 'card ended';
    button.style.visibility = 'hidden';
    status.className = 'problem muted';
    status.textContent = text;
  }
  return { element, end };
}

export function pinsPage(main) {
  const cards = new Map();
  const list = h('div');
  const empty = h('p.empty', { hidden: true }, "No other server's tool has changed.");
  main.append(h('h1', {}, 'Changed tools'), list, empty);
  return async () => {
    const changes = await get('pins');
    for (const change of changes.filter(({ id }) => !cards.has(id))) {
      cards.set(change.id, card(change));
      list.append(cards.get(change.id).element);
    }
    cards.forEach((shown, id) => changes.some((change) => change.id === id) || shown.end('No longer waiting.'));
    empty.hidden = cards.size > 0;
  };
}
