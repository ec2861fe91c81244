/** What each of `Threads` does with a call. */
export default async function call(job: { url: string; name: string; given: unknown[] }) {
  const module = await import(job.url);
  return module[job.name](...job.given);
}
