// The changeover of a line of stations, each interlocked only with its neighbours.

export const CHAIN_DOMAIN = `(define (domain changeover) (:types station fixture bay)
  (:predicates (feeds ?up ?down - station) (running ?s - station) (stopped ?s - station) (open ?s - station)
    (old-tool ?s - station) (new-tool ?s - station) (head ?s - station) (tail ?s - station)
    (loose ?f - fixture) (mounted ?f - fixture) (free ?b - bay))
  (:action stop-head :parameters (?s - station) :precondition (and (head ?s) (running ?s))
    :effect (and (not (running ?s)) (stopped ?s)))
  (:action stop :parameters (?up ?s - station) :precondition (and (feeds ?up ?s) (stopped ?up) (running ?s))
    :effect (and (not (running ?s)) (stopped ?s)))
  (:action open-guard :parameters (?s - station) :precondition (stopped ?s) :effect (and (not (stopped ?s)) (open ?s)))
  (:action close-guard :parameters (?s - station) :precondition (open ?s) :effect (and (not (open ?s)) (stopped ?s)))
  (:action retool :parameters (?s - station) :precondition (and (open ?s) (old-tool ?s))
    :effect (and (not (old-tool ?s)) (new-tool ?s)))
  (:action start :parameters (?s ?down - station)
    :precondition (and (feeds ?s ?down) (stopped ?s) (running ?down) (new-tool ?down))
    :effect (and (not (stopped ?s)) (running ?s)))
  (:action start-tail :parameters (?s - station) :precondition (and (tail ?s) (stopped ?s))
    :effect (and (not (stopped ?s)) (running ?s)))
  (:action mount :parameters (?s - station ?f - fixture ?b - bay)
    :precondition (and (tail ?s) (open ?s) (loose ?f) (free ?b))
    :effect (and (not (loose ?f)) (not (free ?b)) (mounted ?f))))`;

/** Five steps a station. If `jammed`, the last station must also mount three fixtures in two bays, so there is no plan. */
export function chainProblem(length, jammed = false) {
  const stations = Array.from({ length }, (_, i) => `s${i}`);
  const each = (write) => stations.map(write).join(" ");
  const [objects, init, goal] = jammed
    ? [
        "a b c - fixture left right - bay",
        "(loose a) (loose b) (loose c) (free left) (free right)",
        "(mounted a) (mounted b) (mounted c)",
      ]
    : ["", "", ""];
  return `(define (problem line) (:domain changeover) (:objects ${stations.join(" ")} - station ${objects})
    (:init (head s0) (tail ${stations.at(-1)}) ${each((s) => `(running ${s}) (old-tool ${s})`)}
      ${each((s, i) => (i > 0 ? `(feeds ${stations[i - 1]} ${s})` : ""))} ${init})
    (:goal (and ${each((s) => `(running ${s}) (new-tool ${s})`)} ${goal})))`;
}
