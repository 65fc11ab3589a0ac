import { get, post } from './api.js';
import { acting, h, sync } from './dom.js';

function control(name, schema, required) {
  const choices = schema.enum ?? (schema.type === 'boolean' ? [true, false] : null);
  const input = choices
    ? h('select', { required }, h('option', { value: '' }), choices.map((choice) => h('option', {}, String(choice))))
    : h('textarea', { required, rows: /sql|code|text|content/.test(name) ? 4 : 1, spellcheck: 'false' });
  const label = h('label', {},
    h('span', {}, name, h('span.muted', {}, ` · ${schema.type ?? 'any'}${required ? '' : ', optional'}`, schema.description && ` · ${schema.description}`)),
    input);
  return { name, input, label };
}

function form(tool) {
  const { properties, required = [] } = tool.inputSchema;
  const controls = Object.entries(properties).map(([name, schema]) => control(name, schema, required.includes(name)));
  const problem = h('p.error', { role: 'alert' });
  const answer = h('div.detail', { 'aria-live': 'polite', hidden: true });
  // Values go as the strings that were typed; the gate decodes them by the schema, and rounds nothing.
  const submit = acting(problem, async () => {
    const given = controls.filter(({ input }) => input.value !== '').map(({ name, input }) => [name, input.value]);
    const result = await post('call', { tool: tool.name, arguments: JSON.stringify(Object.fromEntries(given)) });
    answer.hidden = false;
    answer.replaceChildren(...result.content.map((block) =>
      h(result.isError ? 'pre.bad' : 'pre', {}, block.text ?? block.resource?.text ?? `(${block.mimeType})`)));
  });
  const note = tool.callable ? 'The call passes the whole gate, as you.' : 'Your key has none of the roles that this tool needs.';
  return [
    h('form.detail', { onsubmit: submit },
      h('p', {}, tool.description), controls.map(({ label }) => label), problem,
      h('div.row', {}, h('button.primary', { disabled: !tool.callable }, 'Call'), h('span.muted', {}, note))),
    answer,
  ];
}

function row(tool) {
  const readOnly = tool.annotations.readOnlyHint;
  const details = h('details', { ontoggle: () => details.children.length === 1 && details.append(...form(tool)) },
    h('summary.line.tool', {},
      h('strong', {}, tool.name),
      h(readOnly ? 'span.badge.good' : 'span.badge.wait', {}, readOnly ? 'read-only' : 'may write'),
      h('span.muted', {}, tool.description)));
  return details;
}

export function toolsPage(main) {
  const rows = h('div.list');
  main.append(h('h1', {}, 'Tools'), rows);
  return async () => rows.children.length || sync(rows, await get('tools'), (tool) => tool.name, row);
}
