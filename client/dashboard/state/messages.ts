import { signal } from '@preact/signals';
import type { Mistake } from '../../../shared/input-error.ts';
import { inPageWords } from './page-words.ts';

const NOTICE_MS = 4000;

/** Why the host's last command failed. The next command clears it, and so does whatever mends its cause. */
export const failure = signal<string>();
/** A remark that nothing is wrong, which goes by itself. */
export const notice = signal<string>();

let noticeTimer: ReturnType<typeof setTimeout> | undefined;

export function remark(text: string): void {
  clearTimeout(noticeTimer);
  notice.value = text;
  noticeTimer = setTimeout(clearNotice, NOTICE_MS);
}

function clearNotice(): void {
  clearTimeout(noticeTimer);
  notice.value = undefined;
}

export function clearMessages(): void {
  failure.value = undefined;
  clearNotice();
}

export function complain(error: Error & { mistake?: Mistake }): void {
  if (error.mistake?.kind === 'slot-too-short') remark(inPageWords(error));
  else failure.value = inPageWords(error);
}
