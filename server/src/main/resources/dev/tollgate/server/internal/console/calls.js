import { get } from './api.js';
import { fields, h, sync, when } from './dom.js';

const TONES = { ok: 'good', started: 'wait', approval_pending: 'wait', fallback: 'wait', cancelled: 'wait' };
const OUTCOMES = ['ok', 'denied', 'approval_pending', 'approval_denied', 'budget_exhausted', 'invalid_arguments', 'unknown_tool', 'busy',
  'tool_failed', 'unavailable', 'timeout', 'cancelled', 'fallback', 'result_too_large', 'result_withheld', 'store_unavailable', 'internal'];

export const runLink = ({ principal, run }) => h('a', { href: `#run?${new URLSearchParams({ principal, id: run })}` }, run);

const duration = (millis) => (millis === undefined ? '' : millis < 1000 ? `${millis.toFixed(millis < 10 ? 1 : 0)} ms` : `${(millis / 1000).toFixed(1)} s`);

function row(call) {
  const verdict = call.verdict ? `Verdict: ${call.verdict}, by ${call.rule}.` : 'Refused before any rule judged it.';
  return h('details', {},
    h('summary.line.call', {},
      h('span.muted', {}, when(call.time)),
      h('strong', {}, call.parent && '↳ ', call.tool),
      h(`span.badge.${TONES[call.outcome] ?? 'bad'}`, {}, call.outcome.replaceAll('_', ' ')),
      h('span', {}, call.principal),
      h('span.mono.muted', {}, call.arguments),
      h('span.muted', {}, duration(call.duration_ms))),
    h('div.detail', {},
      h('p', {}, verdict, call.approver && ` Decided by ${call.approver}.`, call.citation && ` Cited as ${call.citation}.`, ' Run ', runLink(call), '.'),
      call.arguments_excerpt ? h('pre', {}, call.arguments) : fields(call.arguments),
      h('p.muted', {}, `Receipt ${call.sequence}`),
      h('pre', {}, call.receipt)));
}

/** A table of calls, and the function that fills it. */
export function callList(whenEmpty) {
  const rows = h('div.list');
  const empty = h('p.empty', { hidden: true }, whenEmpty);
  const head = () => h('div.line.call.head', {}, ['Time', 'Tool', 'Outcome', 'Principal', 'Arguments', 'Took'].map((name) => h('span', {}, name)));
  return [h('div', {}, rows, empty), (calls) => {
    sync(rows, [{ sequence: 'head' }, ...calls], (call) => call.sequence, (call) => (call.id ? row(call) : head()));
    rows.hidden = !calls.length;
    empty.hidden = calls.length > 0;
  }];
}

export function callsPage(main, query, refresh) {
  const [list, fill] = callList('No recent call matches.');
  const filters = h('form.row.filters', { oninput: refresh, onsubmit: (event) => event.preventDefault() },
    ['Tool', 'Principal', 'Run'].map((label) => h('input', { name: label.toLowerCase(), type: 'search', placeholder: label, 'aria-label': label })),
    h('select', { name: 'outcome', 'aria-label': 'Outcome' },
      h('option', { value: '' }, 'Any outcome'), OUTCOMES.map((value) => h('option', { value }, value.replaceAll('_', ' ')))));
  main.append(h('h1', {}, 'Recent calls'), filters, list);
  const chosen = () => String(new URLSearchParams(new FormData(filters)));
  return async () => {
    const asked = chosen();
    const calls = await get('calls', asked);
    if (asked === chosen()) fill(calls);
  };
}
