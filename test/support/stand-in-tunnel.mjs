// Stands in for a tunnel's program, on loopback: an HTTPS proxy that prints as cloudflared does.
// STAND_IN names a folder with the certificate. While a file "broken" is there, it answers as an
// unconnected tunnel does. It leaves its process id and its arguments in "started.json".
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';

const inFolder = (name) => join(process.env.STAND_IN, name);
const args = process.argv.slice(2);
const target = { host: '127.0.0.1', port: Number(/\d+$/.exec(args.at(-1))[0]) };
const pem = readFileSync(inFolder('certificate.pem'));

/** A test says in X-Visitor which address the tunnel is to have seen. */
function forwarded({ headers }) {
  const seen = [headers['x-forwarded-for'], headers['x-visitor'] ?? '127.0.0.1'];
  return {
    ...headers,
    'x-forwarded-for': seen.filter(Boolean).join(),
    'x-forwarded-proto': 'https',
  };
}

const server = createServer({ cert: pem, key: pem }, (asked, answer) => {
  if (existsSync(inFolder('broken'))) return answer.writeHead(530).end();
  const onward = { ...target, path: asked.url, method: asked.method, headers: forwarded(asked) };
  const inner = request(onward, (got) => got.pipe(answer.writeHead(got.statusCode, got.headers)));
  asked.pipe(inner).on('error', () => answer.destroy());
  answer.on('close', () => inner.destroy());
});
server.on('upgrade', (asked, outer) => {
  const inner = connect(target);
  const lines = Object.entries(forwarded(asked)).map(([name, value]) => `${name}: ${value}\r\n`);
  inner.write(`GET ${asked.url} HTTP/1.1\r\n${lines.join('')}\r\n`);
  outer.pipe(inner).pipe(outer);
  for (const end of [inner, outer]) end.on('error', () => end.destroy());
});
// cloudflared lingers too.
process.on('SIGTERM', () => {});
server.listen(0, '127.0.0.1', () => {
  const url = `https://127.0.0.1:${server.address().port}`;
  writeFileSync(inFolder('started.json'), JSON.stringify({ pid: process.pid, args, url }));
  if (args[0] === 'tunnel') console.error('INF See the Terms of Use (https://127.0.0.1/terms/).');
  console.error(`INF |  \u001b[32m${url}\u001b[0m  |`);
});
