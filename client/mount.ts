import { type ComponentChild, render } from 'preact';

/** The page's own text says what to do until this has worked, so a page is never blank. */
export function mount(page: ComponentChild): void {
  const root = document.body.appendChild(document.createElement('div'));
  render(page, root);
  document.querySelector('.unstarted')?.remove();
}
