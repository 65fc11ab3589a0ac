import { post } from './api.js';
import { acting, h, members, when } from './dom.js';
import { runLink } from './calls.js';
import { effect, writeBadges } from './preview.js';

/** A click that lands this soon after a card appeared or moved was aimed at something else. */
const ARMING_MILLIS = 600;
const DONE = { approve: 'Approved.', change: 'Approved as edited.', answer: 'Answered.', deny: 'Denied.' };

const indented = (json) => `{\n${members(json).map(([name, value]) => `  "${name}": ${value}`).join(',\n')}\n}`;

/** A card keeps its place and its height when its request ends, so that no other moves under the pointer. */
function card(request, refresh) {
  const problem = h('p.problem', { role: 'alert' });
  const shown = effect(request);
  const editor = h('textarea', { rows: 6, spellcheck: 'false', hidden: !request.external, 'aria-label': request.external ? 'Result' : 'Arguments' });
  const reason = h('input', { placeholder: 'Reason', 'aria-label': 'Reason' });
  const keepHeight = () => (element.style.minHeight = `${element.getBoundingClientRect().height}px`);
  let state = 'waiting';
  function end(text, tone) {
    keepHeight();
    element.style.height = element.style.minHeight;
    state = 'ended';
    element.className = 'card ended';
    if (!editor.hidden) editor.replaceWith(h('pre', {}, editor.value));
    editor.remove();
    actions.replaceWith(h(`p.${tone}`, { role: 'status' }, h('strong', {}, text)));
  }
  const decide = (choose) => (event) => event.detail > 1 || state !== 'waiting' || acting(problem, async () => {
    const [action, text] = choose();
    state = 'deciding';
    await post('decide', { id: request.id, action, text, reason: reason.value }).finally(() => (state = 'waiting'));
    end(DONE[action], action === 'deny' ? 'bad' : 'good');
    await refresh();
  })(event);
  const approve = h('button.primary', {
    onclick: decide(() => [request.external ? 'answer' : editor.hidden ? 'approve' : 'change', editor.value]),
  }, request.external ? 'Send result' : 'Approve');
  const edit = h('button', {
    onclick() {
      keepHeight();
      editor.value = indented(request.arguments);
      editor.hidden = !editor.hidden;
      shown.hidden = !editor.hidden;
      edit.textContent = editor.hidden ? 'Edit' : 'Discard edits';
      approve.textContent = editor.hidden ? 'Approve' : 'Approve as edited';
      editor.focus();
    },
  }, 'Edit');
  editor.placeholder = request.external ? 'The result, as text or JSON' : '';
  const deny = h('button.danger', { onclick: decide(() => ['deny', reason.value]) }, 'Deny');
  const actions = h('div.row', {}, approve, !request.external && edit, reason, deny);
  const element = h('article.card.waiting', {},
    h('div.row', {},
      h('h2', {}, request.tool),
      writeBadges(request),
      h('span.muted', {}, `by ${request.principal} in `, runLink(request)),
      h('span.muted.end', {}, `${request.id} · expires `, when(request.expires))),
    request.reason && h('p', {}, request.reason),
    shown, editor, actions, problem);
  return {
    element,
    hasEnded: () => state === 'ended',
    leave: () => state === 'waiting' && end('No longer waiting: it was decided elsewhere, or has expired.', 'muted'),
    arm() {
      approve.disabled = deny.disabled = true;
      setTimeout(() => (approve.disabled = deny.disabled = false), ARMING_MILLIS);
    },
  };
}

export function approvalsPage(main, query, refresh) {
  const cards = new Map();
  const list = h('div');
  const empty = h('p.empty', { hidden: true }, 'No call is waiting for a decision.');
  const missing = h('p.card', { hidden: true }, `Request ${query.request} is no longer waiting. `, h('a', { href: '#calls' }, 'Calls'), ' has its receipts.');
  const clear = h('button.quiet.end', {
    disabled: true,
    onclick() {
      cards.forEach((shown) => (shown.hasEnded() ? shown.element.remove() : shown.arm()));
      clear.disabled = true;
    },
  }, 'Clear finished');
  main.append(h('div.row.title', {}, h('h1', {}, 'Waiting for approval'), clear), missing, list, empty);
  let linked = query.request;
  return (waiting) => {
    for (const request of waiting.filter(({ id }) => !cards.has(id))) {
      const shown = card(request, refresh);
      cards.set(request.id, shown);
      list.append(shown.element);
      shown.arm();
    }
    const ids = new Set(waiting.map(({ id }) => id));
    cards.forEach((shown, id) => ids.has(id) || shown.leave());
    if (linked) {
      missing.hidden = cards.has(linked);
      cards.get(linked)?.element.classList.add('linked');
      cards.get(linked)?.element.scrollIntoView({ block: 'center' });
      linked = null;
    }
    clear.disabled = !list.querySelector('.ended');
    empty.hidden = waiting.length > 0;
  };
}
