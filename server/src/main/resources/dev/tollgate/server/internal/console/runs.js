import { get } from './api.js';
import { callList, runLink } from './calls.js';
import { h, svg, sync, when } from './dom.js';

function row(run) {
  const link = runLink({ principal: run.principal, run: run.id });
  return h('a.line.run', { href: link.getAttribute('href') },
    h('strong', {}, run.id), h('span', {}, run.principal), when(run.started), when(run.last_seen), h('span', {}, run.errors));
}

export function runsPage(main) {
  const rows = h('div.list', { hidden: true });
  const empty = h('p.empty', { hidden: true }, 'No run has started yet.');
  const head = () => h('div.line.run.head', {}, ['Run', 'Principal', 'Started', 'Last seen', 'Errors'].map((name) => h('span', {}, name)));
  main.append(h('h1', {}, 'Runs'), rows, empty);
  return async () => {
    const runs = await get('runs');
    sync(rows, [{}, ...runs], JSON.stringify, (run) => (run.id ? row(run) : head()));
    rows.hidden = !runs.length;
    empty.hidden = runs.length > 0;
  };
}

function drawing({ width, height, nodes, edges }) {
  if (!nodes.length) return h('p.muted', {}, 'Nothing in this run has a citation tag.');
  return svg('svg', { width, height, role: 'img', 'aria-label': 'Citation graph' },
    edges.map((d) => svg('path', { d })),
    nodes.map((node) => svg('g', { class: node.finding ? 'finding' : 'result', transform: `translate(${node.x} ${node.y})` },
      svg('title', {}, node.text),
      svg('rect', { width: node.width, height: node.height, rx: 8 }),
      svg('text', { x: 12, y: 21 }, node.title),
      svg('text', { x: 12, y: 39, class: 'label' }, node.label))));
}

/** A result can be large, so it is fetched when its row is opened. */
function keptCall(query, call) {
  const detail = h('div.detail');
  const show = async ({ target }) => {
    if (!target.open) return;
    try {
      const { result } = await get('result', { ...query, call: call.id });
      const texts = result
        ? [...result.content.map((block) => block.text ?? block.resource?.text ?? `(${block.mimeType ?? block.type})`), ...result.notes]
        : ['It was too large to keep.'];
      detail.replaceChildren(...texts.map((text) => h('pre', {}, text)));
    } catch (error) {
      detail.replaceChildren(h('p.muted', {}, error.message));
    }
  };
  return h('details.kept', { ontoggle: show },
    h('summary.line.call', {},
      h('span.muted', {}, when(call.time)), h('strong', {}, call.tool), h('span', {}, call.outcome.replaceAll('_', ' ')),
      h('span', {}, call.labels?.join(', ')), h('span.mono.muted', {}, call.arguments), h('span.muted', {}, `${call.bytes} B`)),
    detail);
}

export function runPage(main, query) {
  const about = h('p.muted');
  const graph = h('div.card.graph');
  const [timeline, fill] = callList('This run has no receipts.');
  const results = h('div.list');
  const kept = h('div', { hidden: true }, h('h2', {}, 'Kept results'), results);
  main.append(h('h1', {}, `Run ${query.id}`), about, h('h2', {}, 'Citations'), graph, h('h2', {}, 'Timeline'), timeline, kept);
  return async () => {
    const { run, calls, graph: layout, history } = await get('run', query);
    const notes = Object.keys(run.metadata).length ? ` · ${JSON.stringify(run.metadata)}` : '';
    about.replaceChildren(`${run.principal} · started `, when(run.started), notes);
    sync(graph, [layout], (drawn) => drawn.nodes.length, drawing);
    fill(calls.reverse());
    sync(results, history, (call) => call.id, (call) => keptCall(query, call));
    kept.hidden = !history.length;
  };
}
