// The key lives in this tab alone, and travels only in a header.
const STORED = 'tollgate-key';

export const key = {
  get: () => sessionStorage.getItem(STORED),
  set: (value) => sessionStorage.setItem(STORED, value),
  forget: () => sessionStorage.removeItem(STORED),
};

async function request(path, options = {}) {
  const headers = { Authorization: `Bearer ${encodeURI(key.get())}`, 'Content-Type': 'application/json' };
  const response = await fetch(`/console/api/${path}`, { ...options, headers }).catch(() => {
    throw new Error('The server cannot be reached.');
  });
  const body = await response.json();
  if (!response.ok) throw Object.assign(new Error(body.error.message), { status: response.status });
  return body;
}

export const get = (name, query = {}) => request(`${name}?${new URLSearchParams(query)}`);
export const post = (name, body) => request(name, { method: 'POST', body: JSON.stringify(body) });
