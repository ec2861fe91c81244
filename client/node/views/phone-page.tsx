import type { Activity, PhoneScreen } from '../../../shared/phone/screen.ts';
import { FAULTS } from '../../../shared/protocol/faults.ts';
import { LEFT_OUT } from '../../../shared/protocol/left-out.ts';
import { LINK_TROUBLES } from '../../../shared/protocol/link-trouble.ts';
import { emblemOf } from '../../look/emblem.ts';
import { OUTPUT_INK } from '../../look/outputs.ts';
import { useCalmReport } from './calm-report.ts';
import { JoinForm, roomCode } from './join-form.tsx';
import { LevelMeter } from './level-meter.tsx';
import { ManyNodes } from './many-nodes.tsx';
import { NodeInRun } from './node-in-run.tsx';
import { Offline } from './offline.tsx';
import { SETUP_STEPS } from './sentences.ts';

const WAITING: Record<Activity['kind'], string> = {
  waiting: 'You are in. Find your emblem on the big screen, and keep this page open.',
  'roll-call': 'Roll call: the phones beep in turn, to learn where each one sits. Keep still.',
  sensing: 'The room is being measured, and this phone may beep. Keep still and quiet.',
  watching: 'A run is on without this phone. Follow it on the big screen.',
  crashed: 'The host has crashed this phone, to see how the others cope. Keep this page open.',
  running: 'The run is about to start.',
  finished: 'The run is over.',
};

export function PhonePage({ phone }: { phone: PhoneScreen }) {
  const setup = phone.setup.value;
  const activity = phone.activity.value;
  const identity = phone.identity.value;
  const emblem = identity && emblemOf(identity);
  const calm = useCalmReport(phone);
  const inside = setup.step !== 'outside' && setup.step !== 'refused';
  const many = phone.nodes.length > 1;
  const plays = inside && setup.step !== 'away' && setup.step !== 'muted';
  const shown = plays && !many ? calm : undefined;
  const anyInRun = plays && phone.nodes.some((node) => 'algorithm' in node.activity.value);
  const rejoin = () => phone.join(roomCode());

  return (
    <div
      class={many && inside ? 'phone many' : 'phone'}
      data-state={shown?.state}
      style={shown?.output && { '--paint': shown.output.colour, '--ink': OUTPUT_INK }}
    >
      {inside && !phone.online.value && <Offline />}
      <header>
        {shown ? (
          <span class="who">
            {emblem} {identity?.name}
          </span>
        ) : (
          <span class="brand">beeproom</span>
        )}
        {inside && 'medium' in activity && activity.medium === 'simulated' && (
          <span class="tag">Simulated</span>
        )}
      </header>
      <main>
        {!inside ? (
          <JoinForm phone={phone} />
        ) : shown ? (
          <NodeInRun
            emblem={emblem}
            report={shown}
            finished={activity.kind === 'finished'}
            neighbours={'neighbours' in activity ? activity.neighbours : undefined}
          />
        ) : (
          <>
            {!many && (
              <div class="emblem" aria-hidden="true">
                {emblem}
              </div>
            )}
            <h1>{!identity ? 'Joining…' : many ? `${phone.nodes.length} nodes` : identity.name}</h1>
            <div role="status">{!(many && anyInRun) && <Progress phone={phone} />}</div>
            {many && <ManyNodes phone={phone} />}
            {setup.step === 'away' && (
              <button type="button" class="primary" onClick={rejoin}>
                Join
              </button>
            )}
          </>
        )}
        {(setup.step === 'ready' || setup.step === 'self-test') && <LevelMeter phone={phone} />}
      </main>
      {inside && (
        <footer>
          {(setup.step === 'ready' || setup.step in SETUP_STEPS) && (
            <button type="button" onClick={() => phone.mute()}>
              Mute
            </button>
          )}
          {setup.step === 'muted' && (
            <button type="button" onClick={rejoin}>
              Unmute
            </button>
          )}
          {setup.step === 'failed' && (!shown || activity.kind === 'finished') && (
            <button type="button" onClick={rejoin}>
              Try again
            </button>
          )}
          <button type="button" onClick={() => phone.leave()}>
            Leave
          </button>
        </footer>
      )}
    </div>
  );
}

function Progress({ phone }: { phone: PhoneScreen }) {
  const setup = phone.setup.value;
  const activity = phone.activity.value;
  const trouble = phone.linkTrouble.value;
  const { kind } = activity;
  if (kind === 'crashed' && setup.step === 'failed') return <p>{WAITING.crashed}</p>;
  switch (setup.step) {
    case 'ready':
      return (
        <>
          {trouble && kind !== 'roll-call' && (
            <>
              <p class="bad">{LINK_TROUBLES[trouble].what}</p>
              <p>
                <b>{LINK_TROUBLES[trouble].remedy}</b>
              </p>
            </>
          )}
          <p>
            {'reason' in activity && activity.reason
              ? LEFT_OUT[activity.reason].owner
              : WAITING[kind]}
          </p>
        </>
      );
    case 'muted':
      return <p>Muted. This phone makes no sound until you unmute it.</p>;
    case 'away':
      return <p>The sound stopped, as it does for a call or a locked screen. Tap to come back.</p>;
    case 'failed':
      return (
        <>
          <p class="bad">{FAULTS[setup.fault].what}</p>
          <p>
            <b>{FAULTS[setup.fault].remedy}</b>
          </p>
          <p class="soft small">
            {activity.kind === 'watching'
              ? `A run is on without this phone. ${activity.reason ? LEFT_OUT[activity.reason].owner : ''}`
              : 'Until then you can watch, and take part in simulated runs.'}
          </p>
        </>
      );
    default:
      return (
        <>
          <ol class="steps">
            {Object.entries(SETUP_STEPS).map(([step, label]) => (
              <li key={step} aria-current={step === setup.step ? 'step' : undefined}>
                {label}
              </li>
            ))}
          </ol>
          {setup.step !== 'microphone' && (
            <p>
              <b>Now turn the volume up.</b>
            </p>
          )}
        </>
      );
  }
}
