import { post } from './api.js';
import { acting, fields, h, members, sync, when } from './dom.js';
import { runLink } from './calls.js';

const indented = (json) => `{\n${members(json).map(([name, value]) => `  "${name}": ${value}`).join(',\n')}\n}`;

function card(request, refresh) {
  const problem = h('p.error', { role: 'alert' });
  const shown = fields(request.arguments);
  const editor = h('textarea', { rows: 6, spellcheck: 'false', hidden: !request.external, 'aria-label': request.external ? 'Result' : 'Arguments' });
  const reason = h('input', { placeholder: 'Reason, if you deny', 'aria-label': 'Reason' });
  const decide = (choose) => acting(problem, async () => {
    const [action, text] = choose();
    await post('decide', { id: request.id, action, text });
    await refresh();
  });
  const approve = h('button.primary', {
    onclick: decide(() => [request.external ? 'answer' : editor.hidden ? 'approve' : 'change', editor.value]),
  }, request.external ? 'Send result' : 'Approve');
  const edit = h('button', {
    onclick() {
      editor.value = indented(request.arguments);
      editor.hidden = !editor.hidden;
      shown.hidden = !editor.hidden;
      edit.textContent = editor.hidden ? 'Edit' : 'Discard edits';
      approve.textContent = editor.hidden ? 'Approve' : 'Approve as edited';
      editor.focus();
    },
  }, 'Edit');
  editor.placeholder = request.external ? 'The result, as text or JSON' : '';
  return h('article.card.waiting', {},
    h('div.row', {},
      h('h2', {}, request.tool),
      h('span.muted', {}, `by ${request.principal} in `, runLink(request)),
      h('span.muted.end', {}, `${request.id} · expires `, when(request.expires))),
    request.reason && h('p', {}, request.reason),
    shown, editor, problem,
    h('div.row', {}, approve, !request.external && edit, reason, h('button.danger', { onclick: decide(() => ['deny', reason.value]) }, 'Deny')));
}

export function approvalsPage(main, query, refresh) {
  const cards = h('div');
  const empty = h('p.empty', { hidden: true }, 'No call is waiting for a decision.');
  main.append(h('h1', {}, 'Waiting for approval'), cards, empty);
  return (waiting) => {
    sync(cards, waiting, (request) => request.id, (request) => card(request, refresh));
    empty.hidden = waiting.length > 0;
  };
}
