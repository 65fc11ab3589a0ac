import { fields, h, sync, when } from './dom.js';

const TONES = { ok: 'good', approved: 'good', edited: 'good', answered: 'good', started: 'wait', approval_pending: 'wait', fallback: 'wait', cancelled: 'wait' };

export const runLink = ({ principal, run }) => h('a', { href: `#run?${new URLSearchParams({ principal, id: run })}` }, run);

const duration = (millis) => (millis === undefined ? '' : millis < 1000 ? `${millis.toFixed(millis < 10 ? 1 : 0)} ms` : `${(millis / 1000).toFixed(1)} s`);

function row(call) {
  const verdict = call.kind === 'decision' ? `A decision on a call that ${call.rule} held.`
    : call.verdict ? `Verdict: ${call.verdict}, by ${call.rule}.` : 'Refused before any rule judged it.';
  const why = call.error ?? call.reason;
  const rows = call.rows_affected !== undefined && `${call.rows_affected.toLocaleString('en')} ${Number(call.rows_affected) === 1 ? 'row' : 'rows'} affected`;
  const note = [rows, call.kind === 'decision' && call.approver && `By ${call.approver}.`, why].filter(Boolean).join(' ');
  return h('details', {},
    h('summary.line.call', {},
      h('span.muted', {}, when(call.time)),
      h('strong', {}, call.parent && '↳ ', call.tool),
      h(`span.badge.${TONES[call.outcome] ?? 'bad'}`, {}, call.outcome.replaceAll('_', ' ')),
      h('span', {}, call.principal),
      h('span.mono.muted', {}, call.arguments),
      h('span.muted', {}, duration(call.duration_ms)),
      note && h(`small.note.${call.error ? 'bad' : 'muted'}`, {}, note)),
    h('div.detail', {},
      h('p', {}, verdict, call.approver && ` Decided by ${call.approver}.`, call.citation && ` Cited as ${call.citation}.`, ' Run ', runLink(call), '.'),
      call.preview && h('p', {}, call.preview),
      why && h('pre', {}, why),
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
