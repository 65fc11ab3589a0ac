import { get } from './api.js';
import { callList } from './calls.js';
import { acting, h } from './dom.js';

const PAGE = 100;
const OUTCOMES = ['failed', 'ok', 'denied', 'approval_pending', 'approved', 'edited', 'answered', 'approval_denied', 'expired', 'budget_exhausted',
  'invalid_arguments', 'unknown_tool', 'busy', 'tool_failed', 'unavailable', 'timeout', 'cancelled', 'fallback', 'result_too_large', 'result_withheld',
  'store_unavailable', 'internal'];

/** The start of a day in the browser's zone, or of one after it. */
function midnight(day, daysOn) {
  const time = new Date(`${day}T00:00`);
  time.setDate(time.getDate() + daysOn);
  return day && time.getFullYear() >= 1970 && time.getFullYear() < 9999 ? time.toISOString() : '';
}

function filterForm(changed) {
  return h('form.row.filters', { oninput: changed, onsubmit: (event) => event.preventDefault() },
    ['Tool', 'Principal', 'Run'].map((label) => h('input', { name: label.toLowerCase(), type: 'search', placeholder: label, 'aria-label': label })),
    h('select', { name: 'outcome', 'aria-label': 'Outcome' },
      h('option', { value: '' }, 'Any outcome'),
      OUTCOMES.map((value) => h('option', { value }, value === 'failed' ? 'any failure' : value.replaceAll('_', ' ')))),
    [['From', 'since'], ['Until', 'until']].map(([label, name]) => h('label.inline', {}, label, h('input', { name, type: 'date' }))));
}

/** Every receipt, newest first. The server searches a slice at a time, so a page may take several requests. */
export function callsPage(main, query, refresh) {
  const [list, fill] = callList('No call matches.');
  const filters = filterForm(refresh);
  const status = h('span.muted', { role: 'status' });
  const older = h('button', { hidden: true, onclick: acting(status, () => extend(found, found.calls.length + PAGE)) }, 'Show older');
  let found = { asked: null };

  function chosen() {
    const form = Object.fromEntries(new FormData(filters));
    return String(new URLSearchParams({ ...form, since: midnight(form.since, 0), until: midnight(form.until, 1) }));
  }

  function show() {
    const seen = new Set();
    // A call's start and its end may be on two pages.
    if (found.calls.length || !found.next) fill(found.calls.filter(({ id }) => !seen.has(id) && seen.add(id)));
    list.hidden = !found.calls.length && found.next > 0;
    older.hidden = !found.next;
  }

  async function extend(search, wanted) {
    search.wanted = wanted;
    while (search === found && main.contains(list) && search.next && search.calls.length < wanted) {
      const from = search.next;
      status.textContent = `Searching ${from.toLocaleString('en')} older receipts…`;
      const page = await get('search', `${search.asked}&from=${from}`);
      if (search.next === from) Object.assign(search, { calls: [...search.calls, ...page.calls], next: page.next });
      if (search === found) show();
    }
    status.textContent = '';
  }

  main.append(h('h1', {}, 'Calls'), filters, list, h('div.row.more', {}, older, status));
  return async () => {
    const asked = chosen();
    const page = await get('search', asked);
    if (asked !== chosen()) return;
    const newest = page.calls[0]?.sequence ?? 0;
    const joins = found.asked === asked && found.next <= page.next && (page.next <= found.newest || page.calls.length < PAGE / 2);
    if (joins) Object.assign(found, { calls: [...page.calls, ...found.calls.filter(({ sequence }) => sequence <= page.next)], newest });
    else found = { asked, newest, ...page };
    const dropped = found.calls.splice(Math.max(found.wanted ?? 0, PAGE) + PAGE);
    if (dropped.length) found.next = dropped[0].sequence;
    show();
    if (!joins) await extend(found, PAGE / 2);
  };
}
