/**
 * Values that outlast a reload of this tab. With cookies blocked, or a full quota, any use of
 * `sessionStorage` can throw. The tab's history then holds them.
 */
export function stored(key: string): string | undefined {
  try {
    return history.state?.[key] ?? sessionStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function store(key: string, value: string | undefined): void {
  const kept = { ...history.state, [key]: undefined };
  try {
    if (value === undefined) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, value);
  } catch {
    kept[key] = value;
  }
  // Safari allows only a hundred of these in ten seconds.
  if (kept[key] !== history.state?.[key]) history.replaceState(kept, '');
}

/** Changes the address bar, and keeps what is stored. */
export function showAddress(address: string): void {
  history.replaceState(history.state, '', address);
}
