import { join } from 'node:path';
import express, { type Response, Router } from 'express';
import { traced } from '../../../shared/files/algorithms/traced.ts';
import { PAGES_FOLDER as root } from '../../runtime/built-pages.ts';
import { mayHost, type Site } from '../site.ts';

export function pages(site: Site): Router {
  const { algorithms } = site;
  const page = (file: string) => (_: unknown, response: Response) =>
    response.sendFile(file, { root, headers: { 'Cache-Control': 'no-cache' } });
  return (
    Router({ strict: true })
      .get('/health', (_request, response) => {
        const health = { ok: !site.closing, server: site.id, rooms: site.rooms.areMany };
        response
          .status(health.ok ? 200 : 503)
          .set('Cache-Control', 'no-store')
          .json(health);
      })
      .use('/assets', express.static(join(root, 'assets'), { immutable: true, maxAge: '1y' }))
      .get('/algorithms/:hash/traced.js', ({ params }, response) => {
        const module = `export default ${traced(algorithms.bundleOf(params.hash).code)}`;
        response.set('Cache-Control', 'no-cache').type('text/javascript').send(module);
      })
      .get('/algorithms/:hash.js', ({ params }, response) => {
        const { code, file, hash, places } = algorithms.bundleOf(params.hash);
        // The code keeps its line numbers, by which an error is traced to the file.
        const module = `export default ${code}\nexport const source = ${JSON.stringify({ file, hash, places })};`;
        response.set('Cache-Control', 'no-cache').type('text/javascript').send(module);
      })
      .get('/notices.txt', page('notices.txt'))
      .get('/host', (request, response) => {
        if (mayHost(site, request)) page('host.html')(request, response);
        else response.redirect('./');
      })
      .get('/playground', (request, response) => {
        // The page holds a policy of its own, which allows its inline script and no network.
        response.set('Content-Security-Policy', "frame-ancestors 'none'");
        page('playground.html')(request, response);
      })
      // A page finds its scripts beside itself, so that it works under any path.
      .get('/:page/', ({ url }, response) =>
        response.redirect(`..${url.replace(/\/(?=\?|$)/, '')}`),
      )
      .get('/{:code}', page('index.html'))
  );
}
