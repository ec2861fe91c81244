import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { algorithmNamed } from '../../shared/beeping/model/catalog.ts';
import { builtInProblem, MIS } from '../../shared/beeping/model/problem.ts';
import type { RecordOf } from '../../shared/beeping/records/recording.ts';
import { InputError } from '../../shared/input-error.ts';

type Header = RecordOf<'header'>;

/** A recording only names its algorithm. The code comes from the list that the user trusts. */
export function availableAlgorithm(
  { rules, definition }: Header,
  algorithms: readonly Algorithm[],
) {
  const found = algorithms.find(
    ({ name, source }) => name === rules.algorithm && source?.hash === definition?.hash,
  );
  const problemName = definition?.problem.name ?? MIS.name;
  if (!found || (found.problem ?? MIS).name === problemName) return found;
  // Another problem was imposed on the run.
  const problem = builtInProblem(problemName);
  return problem && { ...found, problem };
}

export function recordedAlgorithm(header: Header, algorithms: readonly Algorithm[]): Algorithm {
  const found = availableAlgorithm(header, algorithms);
  if (found) return found;
  const { file, hash, problem } = header.definition ?? {};
  if (
    algorithms.some(({ name, source }) => name === header.rules.algorithm && source?.hash === hash)
  ) {
    throw new InputError(
      `This run was judged by the problem ${problem!.name}. Give its file with --problem.`,
    );
  }
  if (hash === undefined) return algorithmNamed(header.rules.algorithm, algorithms);
  const given = algorithms.find(({ source }) => source)?.source;
  const advice = given
    ? `${given.file} has the hash ${given.hash}. Give the file as it was at the time of the run.`
    : 'Give that file with --algorithm.';
  throw new InputError(
    `This run used ${header.rules.algorithm} from ${file}, with the hash ${hash}. ${advice}`,
  );
}
