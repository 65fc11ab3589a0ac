import { fields, h } from './dom.js';

const sample = ({ columns, rows }) => h('div.sample', { tabindex: 0, role: 'region', 'aria-label': 'Some of the rows' },
  h('table', {},
    h('caption', {}, 'Some of the rows'),
    h('tr', {}, columns.map((name) => h('th', {}, name))),
    rows.map((row) => h('tr', {}, row.map((value) => h('td', {}, value))))));

/** The badges that say, before anything is read, that a request changes data and how much. */
export function writeBadges({ writes, preview }) {
  if (!preview) return writes ? [h('span.badge.wait', {}, 'write')] : [];
  const about = { at_most: 'at most ', estimated: 'about ' }[preview.certainty] ?? '';
  const size = preview.rows === undefined ? 'size unknown' : `${about}${preview.rows.toLocaleString('en')} ${preview.rows === 1 ? 'row' : 'rows'}`;
  return [h('span.badge.wait', {}, `write · ${size}`), preview.lacks_where && h('span.badge.bad', {}, 'no WHERE')];
}

/** What a request would do: a statement's preview, or else its arguments. */
export function effect(request) {
  if (!request.preview) return fields(request.arguments);
  return h('div.effect', {},
    h('p', {}, h('strong', {}, request.preview.summary)),
    h('pre', {}, request.sql),
    request.further_arguments !== '{}' && fields(request.further_arguments),
    request.preview.sample && sample(request.preview.sample));
}
