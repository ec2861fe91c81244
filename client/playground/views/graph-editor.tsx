import { useSignal } from '@preact/signals';
import { useMemo } from 'preact/hooks';
import { GraphView } from '../../dashboard/graph/graph-view.tsx';
import { InputForm } from '../../dashboard/runs/input-form.tsx';
import { NodePicker } from '../../dashboard/runs/node-picker.tsx';
import {
  current,
  graph,
  graphOf,
  identities,
  type ListedGraph,
  sizeInWords,
} from '../state/case.ts';
import { attempt, change, scene, setInput } from '../state/commands.ts';
import { freeName, withEdgeToggled, withNode, withoutNode } from '../state/graph-edits.ts';
import { Introduction } from './introduction.tsx';

function apply(edited: ListedGraph): void {
  void attempt(() => {
    const checked = graphOf({ ...current.value, graph: edited });
    scene.value.pinAll();
    current.value = { ...current.value, graph: checked, upsets: [] };
  });
}

/** The graph before a run, to be changed by pointer or by keyboard. */
export function GraphEditor() {
  const [picked, other] = [useSignal<string>(), useSignal<string>()];
  const [listed, nodes] = [graph.value, identities.value];
  const drawn = useMemo(
    () => ({ nodes, links: listed.edges.map(([a, b]) => ({ a, b })), clique: false }),
    [listed, nodes],
  );
  const [first, second] = [picked, other].map(({ value }) =>
    nodes.findIndex(({ name }) => name === value),
  ) as [number, number];

  function click(node: number | undefined, x: number, y: number) {
    picked.value = first < 0 ? nodes[node ?? -1]?.name : undefined;
    if (node === undefined && first < 0) {
      scene.value.reserve(freeName(listed), x, y);
      addNode();
    } else if (node !== undefined && first >= 0 && node !== first) {
      apply(withEdgeToggled(listed, first, node));
    }
  }
  const addNode = () => apply(withNode(listed, freeName(listed)));

  return (
    <div class="graph-editor">
      <section class="card">
        <div class="row">
          <h2>Graph</h2>
          <p class="soft" role="status">
            {sizeInWords(listed)}
          </p>
          <p class="end soft note">
            {first < 0
              ? 'Click an empty spot to add a node, or two nodes to link or unlink them.'
              : 'Now click another node to link or unlink the two.'}
          </p>
        </div>
        <GraphView graph={drawn} selected={picked} scene={scene.value} onClick={click} />
      </section>
      <div class="stack">
        <Introduction />
        <section class="card controls" aria-label="Edit the graph">
          <div class="row">
            <NodePicker nodes={nodes} selected={picked} label="Node" prompt="A node" />
            <NodePicker nodes={nodes} selected={other} label="Other node" prompt="Another" />
            <button
              type="button"
              disabled={first < 0 || second < 0 || first === second}
              onClick={() => apply(withEdgeToggled(listed, first, second))}
            >
              Link or unlink
            </button>
          </div>
          <div class="row">
            <button type="button" onClick={addNode}>
              Add a node
            </button>
            <button
              type="button"
              disabled={first < 0 || nodes.length === 1}
              onClick={() => apply(withoutNode(listed, first))}
            >
              Remove the node
            </button>
          </div>
          {first >= 0 && (
            <InputForm
              name={nodes[first]!.name}
              input={current.value.input[listed.names[first]!]}
              onSet={(input) => setInput(first, input)}
            />
          )}
          <label>
            Or name a graph
            <input
              placeholder="ring:12, gnp:40,0.1, torus:5x6"
              spellcheck={false}
              autocapitalize="off"
              autocomplete="off"
              defaultValue=""
              onChange={({ currentTarget: { value } }) =>
                value && attempt(() => change({ graph: value.trim() }))
              }
            />
          </label>
        </section>
      </div>
    </div>
  );
}
