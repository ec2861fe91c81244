import { SCENARIOS, type Scenario } from '../../../shared/room/runs/scenarios.ts';
import { attempt } from '../state/api.ts';
import { medium, playerCount, SIMULATED_SLOT_MS } from '../state/commands.ts';
import { nextSlot, playScenario } from '../state/draft.ts';
import { forecast } from '../state/forecast.ts';

export function ReadyMade() {
  return (
    <div class="pairs scenarios">
      {SCENARIOS.map((scenario) => (
        <button
          key={scenario.name}
          type="button"
          // The second click of a double click would start another run.
          onClick={({ detail }) => detail <= 1 && attempt(() => playScenario(scenario))}
        >
          {scenario.title} <Forecast {...scenario} />
        </button>
      ))}
    </div>
  );
}

function Forecast({ lesson }: Scenario) {
  if (!lesson) return null;
  const bySound = medium.value === 'acoustic';
  const slotMs = bySound ? nextSlot.value?.slotMs : SIMULATED_SLOT_MS;
  const { isUnlikely, text } = forecast(lesson, playerCount.value, bySound, slotMs);
  return <small class={isUnlikely ? 'bad' : 'soft'}>{text}</small>;
}
