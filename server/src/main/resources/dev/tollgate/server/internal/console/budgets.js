import { get, post } from './api.js';
import { acting, h, sync, when } from './dom.js';

function meter(budget, count, problem, refresh) {
  const limit = Number(budget.amount ?? budget.limit);
  const tone = count.used >= limit ? 'bad' : count.used >= 0.8 * limit ? 'wait' : 'good';
  const owner = [count.principal || 'Everyone', count.run].filter(Boolean).join(' · ');
  return h('div.meter', {},
    h('span', {}, owner, count.renews && h('span.muted', {}, ' · renews ', when(count.renews))),
    h(`progress.${tone}`, { value: count.used, max: limit || 1, 'aria-label': `${budget.amount ? 'Spent' : 'Calls used'} by ${owner}` }),
    h('span.mono', {}, `${count.amount} / ${budget.amount ?? budget.limit}`),
    h('button', { onclick: acting(problem, () => post('reset', count).then(refresh)) }, 'Reset'));
}

function card(budget, refresh) {
  const problem = h('p.error', { role: 'alert' });
  const scope = { run: 'for each run', principal: 'for each principal', global: 'for everyone together' }[budget.scope];
  return h('section.card', {},
    h('div.row', {}, h('h2', {}, budget.name), h('span.muted', {}, budget.amount ? `${budget.amount} to spend ${scope}` : `${budget.limit} calls ${scope}`, budget.per && `, every ${budget.per}`)),
    budget.counts.length ? budget.counts.map((count) => meter(budget, count, problem, refresh)) : h('p.muted', {}, 'Not drawn on yet.'),
    problem);
}

export function budgetsPage(main, query, refresh) {
  const cards = h('div');
  const empty = h('p.empty', { hidden: true }, 'The config sets no budget.');
  main.append(h('h1', {}, 'Budgets'), cards, empty);
  return async () => {
    const budgets = await get('budgets');
    sync(cards, budgets, JSON.stringify, (budget) => card(budget, refresh));
    empty.hidden = budgets.length > 0;
  };
}
