import { get, key } from './api.js';
import { approvalsPage } from './approvals.js';
import { budgetsPage } from './budgets.js';
import { callsPage } from './history.js';
import { labelsPage } from './labels.js';
import { pinsPage } from './pins.js';
import { runPage, runsPage } from './runs.js';
import { toolsPage } from './tools.js';

const REFRESH_MILLIS = 1500;
const PAGES = new Map(Object.entries({ approvals: approvalsPage, calls: callsPage, budgets: budgetsPage, labels: labelsPage, runs: runsPage, run: runPage, tools: toolsPage, pins: pinsPage }));
const $ = (selector) => document.querySelector(selector);

/** The open page's function that loads its data again. */
let update = null;
let busy = false;

function report(message) {
  $('#problem').textContent = message;
  $('#problem').hidden = !message;
}

function show() {
  if (location.hash.startsWith('#key=')) {
    key.set(location.hash.slice('#key='.length));
    history.replaceState(null, '', '#approvals');
  }
  const open = Boolean(key.get());
  $('#sign-in').hidden = open;
  $('nav').hidden = $('#lock').hidden = !open;
  $('main').replaceChildren();
  update = null;
  if (!open) return $('#key').focus();
  const [wanted, query] = location.hash.slice(1).split('?');
  const name = PAGES.has(wanted) ? wanted : 'approvals';
  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.hash.startsWith(`#${name}`) ? 'page' : null;
  }
  update = PAGES.get(name)($('main'), Object.fromEntries(new URLSearchParams(query)), refresh);
  refresh();
}

async function refresh() {
  const page = update;
  if (!page) return;
  busy = true;
  try {
    const waiting = await get('approvals');
    $('#waiting').textContent = waiting.length;
    $('#waiting').hidden = !waiting.length;
    document.title = waiting.length ? `(${waiting.length}) Tollgate` : 'Tollgate';
    const held = (await get('pins')).length;
    $('#held').textContent = held;
    $('#held').hidden = !held;
    if (held || location.hash === '#pins') $('#held').parentElement.hidden = false;
    await page(waiting);
    report('');
  } catch (error) {
    report(error.message);
    if (error.status === 401) signOut();
  } finally {
    busy = false;
  }
}

function signOut() {
  key.forget();
  show();
}

$('#sign-in').addEventListener('submit', (event) => {
  event.preventDefault();
  key.set($('#key').value.trim());
  $('#key').value = '';
  show();
});
$('#lock').addEventListener('click', signOut);
addEventListener('hashchange', show);
setInterval(() => busy || refresh(), REFRESH_MILLIS);
show();
