/** Made by vite.traced.ts. */
declare module 'virtual:traced-built-ins' {
  const byName: Record<string, import('../shared/beeping/records/inspection.ts').TracedCode>;
  export default byName;
}
