// A Pyodide process. It runs each script that it is sent, in a fresh interpreter or in its first, and answers with the value.
import { createInterface } from 'node:readline';
import { loadPyodide } from 'pyodide';

const first = await loadPyodide();
for await (const line of createInterface(process.stdin)) {
  const { id, params } = JSON.parse(line);
  const interpreter = params.name === 'fresh' ? await loadPyodide() : first;
  const value = await interpreter.runPythonAsync(params.arguments.python_code);
  console.log(JSON.stringify({ id, result: { content: [{ text: String(value) }] } }));
}
