import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'acorn';
import { full } from 'acorn-walk';
import postcss from 'postcss';
import { expect, test } from 'vitest';
import { compatibility, isAtFloor, scriptFeatures } from '../support/floor.ts';

const ASSETS = new URL('../../dist/public/assets/', import.meta.url);
const built = (ending: string) =>
  readdirSync(ASSETS)
    .filter((file) => file.endsWith(ending))
    .map((file) => readFileSync(new URL(file, ASSETS), 'utf8'));

/** Newer names that the bundles may hold. */
const HARMLESS_NAMES = [
  // Used only where the browser has them.
  ...'URL.canParse .canParse() .moveBefore() Error.captureStackTrace Symbol.dispose'.split(' '),
  ...'SharedArrayBuffer WebTransport .createBidirectionalStream() .createMediaStreamTrackSource()'.split(
    ' ',
  ),
  // Methods of ours or of a library's, which share their names with newer ones of the browser's.
  ...'changed clamp destroy detect dispose exchange lost override range reconnect run subscribe toArray transpose watch when'
    .split(' ')
    .map((name) => `.${name}()`),
];

/** Newer CSS that an older browser skips at no cost but looks. */
const HARMLESS_CSS = [
  'accent-color',
  ...['default', 'grab', 'pointer'].map((shape) => `cursor: ${shape}`),
  'text-wrap',
  'dvh',
  ':focus-visible',
  'overflow-wrap: anywhere',
];

const features = [...scriptFeatures()];
const globals = new Map(
  features.filter(({ owner }) => !owner).map(({ name, atFloor }) => [name, atFloor]),
);
const members = new Set(features.filter(({ owner }) => owner).map(({ name }) => name));
for (const { owner, name, atFloor } of features) if (owner && atFloor) members.delete(name);
const statics = new Set(
  features.filter(({ atFloor }) => !atFloor).map(({ owner, name }) => `${owner}.${name}`),
);

/** A script has no types, so a method counts as newer only if nothing at the floor has its name. */
function newerInScript(script: string): string[] {
  const found = new Set<string>();
  full(parse(script, { ecmaVersion: 2022, sourceType: 'module' }), (node) => {
    if (node.type === 'StaticBlock') found.add('static {}');
    if (node.regex && /\(\?<[=!]/.test(node.regex.pattern)) found.add('lookbehind');
    if (node.type === 'Identifier' && globals.get(node.name) === false) found.add(node.name);
    if (
      node.type === 'MemberExpression' &&
      statics.has(`${node.object.name}.${node.property.name}`)
    ) {
      found.add(`${node.object.name}.${node.property.name}`);
    }
    const method =
      node.type === 'CallExpression' && !node.callee.computed && node.callee.property?.name;
    if (members.has(method)) found.add(`.${method}()`);
  });
  return [...found];
}

function newerInStyle(style: string): string[] {
  const { properties, selectors, types, 'at-rules': atRules } = compatibility.css;
  const found = new Set<string>();
  const check = (label: string, feature) =>
    feature?.__compat && !isAtFloor(feature) && found.add(label);
  postcss.parse(style).walk((node) => {
    if (node.type === 'atrule') check(`@${node.name}`, atRules[node.name]);
    if (node.type === 'atrule' && /[<>]/.test(node.params)) found.add('a range in a media query');
    if (node.type === 'rule' && node.parent.type === 'rule') found.add('nesting');
    for (const [, name] of node.selector?.matchAll(/:([a-z-]+)/g) ?? [])
      check(`:${name}`, selectors[name]);
    if (node.type !== 'decl') return;
    check(node.prop, properties[node.prop]);
    for (const [word] of node.value.matchAll(/[a-z][a-z-]*/g)) {
      if (isAtFloor(properties[node.prop] ?? properties.color))
        check(`${node.prop}: ${word}`, properties[node.prop]?.[word]);
      if (node.value.includes(`${word}(`)) check(`${word}()`, types[word] ?? types.color[word]);
      if (/^([dsl]v[hw]|cq[hw]|r?lh)$/.test(word)) found.add(word);
    }
  });
  return [...found];
}

test('the check finds syntax, APIs and CSS that iOS 15 or Chrome 90 lacks', () => {
  expect(
    newerInScript(
      'a.toReversed().at(0).map(structuredClone); Object.hasOwn; /(?<=a)/; class A { static {} }',
    ).sort(),
  ).toEqual([
    '.at()',
    '.toReversed()',
    'Object.hasOwn',
    'lookbehind',
    'static {}',
    'structuredClone',
  ]);
  expect(newerInStyle('a:has(b) { scale: 2; top: 1svh; color: oklch(0 0 0) } @layer x;')).toEqual([
    ':has',
    'scale',
    'svh',
    'oklch()',
    '@layer',
  ]);
});

test('the built scripts need nothing above the floor', () => {
  const newer = built('.js').flatMap(newerInScript);
  expect(newer.filter((name) => !HARMLESS_NAMES.includes(name))).toEqual([]);
});

test('nor do the built styles', () => {
  const newer = built('.css').flatMap(newerInStyle);
  expect(newer.filter((name) => !HARMLESS_CSS.includes(name))).toEqual([]);
});
