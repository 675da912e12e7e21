// Serves a bus's queue, one request at a time: keeps the gap, waits out the deadline, and decides what a silence means.
import { linkLost } from "../create-link.ts";
import { deadline } from "../deadline.ts";
import type { Link } from "../link.ts";
import { type LinkSettings, lineOf } from "../settings.ts";
import { Codec } from "./codec.ts";
import { echoing, noReply, refused, unsent } from "./faults.ts";
import { type Framing, RtuFraming, TcpFraming } from "./framing.ts";
import { Ledger } from "./ledger.ts";
import { type Job, type Peer, Queue, undoes } from "./queue.ts";
import { dataBytes, flawOf, isException, isRead, type Request } from "./request.ts";

interface Exchange {
  job: Job;
  /** The job's own request, or a fence ahead of it. */
  request: Request;
  /** How many bytes have come, beyond an expected echo. */
  noise: number;
  cancel(): void;
}

/** In timeouts: how long a dead unit is left alone so that the living are served, and how long a job may wait. */
const REST = 2;
const PATIENCE = 10;

const now = (): number => performance.now() / 1000;

export class Master {
  private readonly link: Link;
  private readonly settings: LinkSettings;
  private readonly rtu: boolean;
  /** The time that a character takes on the line. */
  private readonly character: number;
  private readonly framing: Framing;
  private readonly codec = new Codec();
  private readonly queue = new Queue();
  private readonly peers = new Map<number, Peer>();
  /** The units that have been asked anything. */
  private readonly asked = new Set<Peer>();
  private exchange?: Exchange;
  private wake?: NodeJS.Timeout;
  private lastByte = Number.NEGATIVE_INFINITY;
  private lastExchange = Number.NEGATIVE_INFINITY;
  private downBecause = "it is not open";
  /** The adapter has been caught echoing, on this connection, though the settings say that it does not. */
  private echoes = false;

  constructor(link: Link, settings: LinkSettings) {
    this.link = link;
    this.settings = settings;
    this.rtu = settings.type !== "modbus-tcp";
    this.character = this.rtu ? 11 / lineOf(settings).baud : 0;
    this.framing = this.rtu ? new RtuFraming(settings.echo) : new TcpFraming();
    link.listen({ data: (bytes) => this.receive(bytes), down: (reason) => this.failAll(reason) });
  }

  peer(unit: number): Peer {
    const peer = this.peers.get(unit) ?? { silent: false, unheard: false, restUntil: 0 };
    if (this.rtu) peer.ledger ??= new Ledger();
    this.peers.set(unit, peer);
    return peer;
  }

  submit(job: Job, independent: boolean): void {
    const { name, connected } = this.link;
    const broadcast = this.rtu && job.request.unit === 0;
    const flaw = broadcast ? "unit 0 is a broadcast, which nothing confirms" : flawOf(job.request);
    if (flaw) throw unsent(job, name, "bad-request", flaw);
    if (!connected) throw linkLost(job.device, name, this.downBecause);
    if (job.priority === "stop" && !isRead(job.request)) {
      for (const other of this.queue.remove((queued) => undoes(queued, job, independent))) this.supersede(other);
      if (this.exchange && undoes(this.exchange.job, job, independent)) this.exchange.job.superseded = true;
    }
    this.queue.add(job);
    this.serve();
  }

  /** The job is chosen after the gap and not before it, so that a stop which comes meanwhile goes first. */
  private serve(): void {
    if (this.exchange) return;
    clearTimeout(this.wake);
    const time = now();
    const patience = Math.max(3, PATIENCE * this.settings.timeout);
    for (const job of this.queue.remove(
      ({ priority, queuedAt }) => priority !== "stop" && time > queuedAt + patience,
    )) {
      job.reject(unsent(job, this.link.name, "bus-busy", `it had waited ${patience} s for its turn`));
    }
    const job = this.queue.peek(time);
    if (!job) return;
    const wait = this.earliest(job) - time;
    if (wait > 0) this.wake = setTimeout(() => this.serve(), Math.ceil(1000 * wait));
    else this.send(job);
  }

  private earliest({ gap, peer, priority, queuedAt }: Job): number {
    const silence = Math.max(gap, this.rtu ? Math.max(0.00175, 3.5 * this.character) : 0);
    // A line that never falls silent must not keep a stop waiting for ever.
    const anyway = Math.max(queuedAt, this.lastExchange) + this.settings.timeout;
    return Math.max(Math.min(this.lastByte, anyway) + silence, priority === "stop" ? 0 : peer.restUntil);
  }

  private send(job: Job): void {
    this.queue.take(job);
    this.asked.add(job.peer);
    const request = job.peer.ledger?.fenceBefore(job.request) ?? job.request;
    const bytes = this.framing.begin(request, this.codec.encode(request));
    const onTheLine = this.character * (bytes.length + (isRead(request) ? 5 + dataBytes(request) : 8));
    const cancel = deadline(this.settings.timeout + onTheLine, () => this.timeOut());
    this.exchange = { job, request, noise: this.settings.echo ? -bytes.length : 0, cancel };
    this.link.write(bytes);
  }

  private receive(bytes: Uint8Array): void {
    this.lastByte = now();
    for (const peer of this.asked) peer.unheard = false;
    const heard = this.framing.receive(bytes);
    if (this.exchange) this.exchange.noise += bytes.length;
    if (heard === "garbled") this.link.drop("what came was not Modbus TCP");
    else if (heard && this.exchange) {
      if (heard === "echo") this.refuseEcho(this.giveUp(this.exchange).job);
      else this.conclude(this.finish(this.exchange), heard);
      this.serve();
    }
  }

  private conclude({ job, request }: Exchange, reply: Buffer): void {
    const { peer } = job;
    const { name } = this.link;
    peer.silent = false;
    peer.restUntil = 0;
    if (request !== job.request) peer.ledger?.fenceAnswered(request, reply);
    if (request !== job.request || peer.ledger?.answered(request, reply) === false) {
      if (job.fences-- > 0) this.queue.putBack(job);
      else job.reject(noReply(job, name, true));
    } else if (this.echoes) job.reject(echoing(job, name));
    else if (isException(reply)) job.reject(refused(job, name, reply[2]));
    else {
      const values = this.codec.decode(reply);
      if (values instanceof Error) job.reject(noReply(job, name, true));
      else job.resolve(values);
    }
  }

  private timeOut(): void {
    if (!this.exchange) return;
    const { job, noise } = this.giveUp(this.exchange);
    const { peer } = job;
    const { name } = this.link;
    const fault = (failed: Job): Error => noReply(failed, name, noise > 0);
    const again = peer.silent;
    peer.silent = true;
    peer.unheard = noise <= 0;
    if (job.superseded) this.supersede(job);
    else if (job.retries-- > 0 && (!again || job.priority === "stop")) this.queue.putBack(job);
    else job.reject(fault(job));
    if (again) {
      const waiting = this.queue.remove((other) => other.peer === peer && other.priority !== "stop");
      for (const other of waiting) other.reject(fault(other));
      if ([...this.asked].some(({ silent }) => !silent)) peer.restUntil = now() + REST * this.settings.timeout;
      // An adapter that was pulled out, or a server that lost power, gives no sign but this.
      if ([...this.asked].every(({ unheard }) => unheard)) this.link.drop("nothing on it answers");
    }
    this.serve();
  }

  /** Nothing survives a lost connection, so nothing is sent on the next that was meant for the last. */
  private failAll(reason: string): void {
    const jobs = this.queue.remove(() => true);
    if (this.exchange) jobs.unshift(this.giveUp(this.exchange).job);
    clearTimeout(this.wake);
    this.framing.reset();
    this.downBecause = reason;
    this.echoes = false;
    for (const peer of this.asked) Object.assign(peer, { silent: false, unheard: false, restUntil: 0 });
    for (const job of jobs) job.reject(linkLost(job.device, this.link.name, reason));
  }

  private giveUp(exchange: Exchange): Exchange {
    const { job, request } = this.finish(exchange);
    if (request === job.request) job.peer.ledger?.unanswered(request);
    return exchange;
  }

  private finish(exchange: Exchange): Exchange {
    exchange.cancel();
    this.exchange = undefined;
    this.lastExchange = now();
    return exchange;
  }

  private refuseEcho(job: Job): void {
    this.echoes = true;
    job.reject(echoing(job, this.link.name));
  }

  private supersede(job: Job): void {
    job.reject(unsent(job, this.link.name, "superseded", "a stop overtook it"));
  }
}
