export const EXPLANATION_TITLE = 'Choosing leaders with nothing but beeps';

/** A ring of six with a chord, and two members that cover it. */
const EXAMPLE = {
  places: [
    [18, 50],
    [48, 16],
    [92, 16],
    [122, 50],
    [92, 84],
    [48, 84],
  ],
  links: 'M18 50 48 16H92L122 50 92 84H48ZM48 16 92 84',
  members: [0, 3],
};

export function Explanation() {
  return (
    <div class="explainer">
      <p>
        <b>The goal.</b> Elect some phones as <i>members</i>, so that no two members are neighbours
        and every other phone has a member next to it. That is a <i>maximal independent set</i>, or
        MIS.
      </p>
      <svg viewBox="0 0 140 100" role="img" aria-label="Six phones, of which two are members">
        <path d={EXAMPLE.links} />
        {EXAMPLE.places.map(([x, y], node) => {
          const isMember = EXAMPLE.members.includes(node);
          const place = { x: x! - 11, y: y! - 11, width: 22, height: 22, rx: isMember ? 3 : 11 };
          return <rect key={`${x} ${y}`} {...place} class={isMember ? 'member' : undefined} />;
        })}
      </svg>
      <p>
        <b>The catch.</b> In each time slot a phone can only beep or listen. A listener learns that
        someone beeped, but not who, nor how many.
      </p>
      <p>
        <b>The trick.</b> Phones toss coins to decide when to beep, and give way when they hear a
        rival.
      </p>
    </div>
  );
}
