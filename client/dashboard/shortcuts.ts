import { SCENARIOS, type Scenario } from '../../shared/room/runs/scenarios.ts';
import { attempt } from './state/api.ts';
import { act, crashOne, scalePace, togglePause } from './state/commands.ts';
import { playScenario } from './state/draft.ts';
import { phase, room } from './state/feed.ts';
import { clearMessages, notice, remark } from './state/messages.ts';
import { sheet, togglePresenting, toggleSheet } from './state/navigation.ts';

/** In the order of the scenarios. The paper's four are on the home row. */
const SCENARIO_KEYS = '1234567890asdf';
/** A key that has bounced, or been tapped twice, has confirmed nothing. */
const READ_WITHIN_MS = 400;

const keyOf = (scenario: Scenario) => SCENARIO_KEYS[SCENARIOS.indexOf(scenario)]!;

let askedAtMs = 0;

/** A run that is on ends only at a second press, while the question shows. */
function playByKey(scenario: Scenario): void {
  const question = `Press ${keyOf(scenario)} again to end this run, and start ${scenario.title}.`;
  const isUnderWay = phase.value?.status === 'preparing' || phase.value?.status === 'running';
  const isConfirmed = notice.value === question && performance.now() - askedAtMs > READ_WITHIN_MS;
  if (!isUnderWay || isConfirmed) {
    void attempt(() => playScenario(scenario));
  } else if (notice.value !== question) {
    askedAtMs = performance.now();
    remark(question);
  }
}

export const SHORTCUTS: Record<string, [label: string, run: () => void]> = {
  p: ['Presenter view', togglePresenting],
  q: ['QR code', () => toggleSheet('join')],
  e: ['This explainer', () => toggleSheet('explainer')],
  v: ['Compare the runs', () => toggleSheet('comparison')],
  k: ['Pause or resume', togglePause],
  '.': ['Step one slot', () => act({ action: 'step' })],
  '-': ['Slower', () => scalePace(2)],
  '+': ['Faster', () => scalePace(1 / 2)],
  c: ['Crash one now', crashOne],
  ...Object.fromEntries(SCENARIOS.map((one) => [keyOf(one), [one.title, () => playByKey(one)]])),
};

/** A menu keeps the focus after a click. Only for someone who has tabbed to it are letters meant for the menu. */
let hasTabbed = false;
addEventListener('pointerdown', () => {
  hasTabbed = false;
});

export function onShortcut(event: KeyboardEvent): void {
  const { key, target, ctrlKey, metaKey, altKey, repeat } = event;
  if (key === 'Escape') {
    clearMessages();
    sheet.value = undefined;
  }
  hasTabbed ||= key === 'Tab';
  const isTyping =
    (target instanceof HTMLInputElement && ['text', 'number', 'password'].includes(target.type)) ||
    (target instanceof HTMLSelectElement && hasTabbed);
  const shortcut = SHORTCUTS[key === '=' ? '+' : key.toLowerCase()];
  if (!shortcut || isTyping || ctrlKey || metaKey || altKey || !room.value) return;
  // A menu that has the focus would else jump to that letter.
  event.preventDefault();
  if (!repeat) shortcut[1]();
}
