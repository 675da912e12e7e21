// An Altivar's registers and its CiA 402 state chart. It writes to two addresses only: CMD and LFRD.
import { DeviceFault } from "../../src/control/ports.ts";
import type { DriverContext, Readings } from "../driver.ts";
import type { Mechanism, Status } from "../field/actuator.ts";
import { readRegister, requireWatchdog, STOP, wrongReference } from "../field/drive.ts";
import { Watch } from "../field/watch.ts";
import type { Link, ModbusUnit, RequestOptions } from "../transports/link.ts";
import { isSuperseded } from "../transports/modbus/faults.ts";
import type { AltivarSettings } from "./index.ts";
import { ETA_BITS, faultText, hindrance, LINK_LOSS, type State, stateOf } from "./status.ts";

const CMD = 8501;
const LFRD = 8602;
const ETA = 3201;
const RFRD = 8604;
const LCR = 3204;
const LFT = 7121;

const WORDS = { disable: 0x00, shutDown: 0x06, switchOn: 0x07, run: 0x0f, halt: 0x100f, reset: 0x80 };
const CMI_RESCALED = 1 << 9;
const CMI_WATCHDOG_OFF = 1 << 14;
/** The values of SLL that stop the motor: freewheel, ramp and fast stop. */
const STOPPING_REACTIONS = [1, 6, 7];
/** How long a change of state may take, in seconds. */
const TRANSITION = 2;
/** A control word is a level and not an edge, and the bus never repeats one after a stop. */
const COMMAND: RequestOptions = { priority: "command", repeatable: true };

const signed = (word: number): number => (word << 16) >> 16;

export class AltivarDrive implements Mechanism {
  readonly link: Link;
  private readonly settings: AltivarSettings;
  private readonly context: DriverContext;
  private readonly unit: ModbusUnit;
  private readonly statusWord: Watch<number>;
  private state?: State;
  private reference = 0;

  constructor(settings: AltivarSettings, context: DriverContext) {
    const bus = context.bus(settings.link);
    this.link = bus.link;
    this.settings = settings;
    this.context = context;
    this.unit = bus.unit(context.name, settings.unit);
    this.statusWord = new Watch(context, { scan: () => this.readEta() });
  }

  async probe(): Promise<Readings> {
    const eta = await this.readEta();
    const watchdog = await this.readWatchdog().catch((error: DeviceFault) => {
      if (error.code === "modbus-exception") return "it cannot be read";
      throw error;
    });
    return {
      model: this.settings.model,
      state: stateOf(eta),
      forcedLocal: !(eta & ETA_BITS.remote),
      rpm: signed(await this.read(RFRD)),
      reference: signed(await this.read(LFRD)),
      amperes: (await this.read(LCR)) / 10,
      lastFault: faultText(await this.read(LFT)),
      watchdog: typeof watchdog === "number" ? watchdog : `off: ${watchdog}`,
    };
  }

  async checkSettings(): Promise<void> {
    const { name } = this.context;
    const { watchdog, parameters } = this.settings;
    const howToSet = "Set ttO to 1 s and SLL to a stop, on the drive.";
    await requireWatchdog(this.context, watchdog, () => this.readWatchdog(), howToSet);
    const refuse = (what: string, remedy: string): DeviceFault =>
      new DeviceFault(name, "drive-settings", `${name} ${what}.`, remedy);
    const restart = parameters.Atr === false ? 0 : await this.read(parameters.Atr);
    if (restart !== 0) throw refuse(`would restart by itself after a fault (Atr reads ${restart})`, "Set Atr to No.");
    if (parameters.CMI !== false && (await this.read(parameters.CMI)) & CMI_RESCALED) {
      throw refuse("has its speeds rescaled (bit 9 of CMI)", "Clear that bit, and check parameters.CMI.");
    }
  }

  async status(): Promise<Status> {
    const eta = await this.readEta();
    const running = (await this.read(RFRD)) !== 0;
    if (!(eta & ETA_BITS.fault)) return { running, disabled: hindrance(eta) };
    const code = await this.read(LFT);
    return { running, fault: { text: faultText(code), linkLoss: code === LINK_LOSS } };
  }

  /** As a command, so that it keeps its order with the other writes of the reference. */
  async feed(): Promise<void> {
    await this.unit.writeRegister(LFRD, this.reference, COMMAND).catch((error) => {
      if (!isSuperseded(error)) throw error;
    });
  }

  async resetFault(): Promise<void> {
    await this.unit.writeRegister(CMD, WORDS.disable, COMMAND);
    await this.unit.writeRegister(CMD, WORDS.reset);
  }

  async enable(signal: AbortSignal): Promise<void> {
    if (stateOf(await this.readEta()) === "quick stop") await this.enter("disabled", WORDS.disable, signal);
    await this.enter("ready", WORDS.shutDown, signal);
    await this.enter("switched on", WORDS.switchOn, signal);
  }

  async run(wanted: () => boolean): Promise<void> {
    const { name } = this.context;
    const { rpm } = this.settings;
    this.reference = rpm;
    await this.unit.writeRegister(LFRD, rpm, COMMAND);
    const found = signed(await this.read(LFRD, COMMAND));
    if (!wanted()) return;
    if (found !== rpm) throw wrongReference(name, `${rpm} rpm`, `${found} rpm`);
    await this.unit.writeRegister(CMD, WORDS.run, COMMAND);
    const isEnabled = (eta: number): boolean => !wanted() || stateOf(eta) === "enabled";
    const eta = await this.statusWord.within(TRANSITION, isEnabled, (last) => this.stuck("enabled", last));
    if (wanted() && eta & ETA_BITS.limited) throw wrongReference(name, `${rpm} rpm`, "that it is outside LSP to HSP");
  }

  /** From any other state the word for a normal stop could be a step toward running, so there it disables. */
  async stop(hard: boolean): Promise<void> {
    const { model, stopWord = model === "atv312" ? WORDS.halt : WORDS.switchOn } = this.settings;
    const powered = this.state === undefined || this.state === "enabled" || this.state === "switched on";
    this.reference = 0;
    await Promise.all([
      this.unit.writeRegister(CMD, powered && !hard ? stopWord : WORDS.disable, STOP),
      this.unit.writeRegister(LFRD, 0, STOP),
    ]);
  }

  private async enter(state: State, word: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    await this.unit.writeRegister(CMD, word, COMMAND);
    const arrived = (eta: number): boolean => stateOf(eta) === state && (eta & ETA_BITS.remote) !== 0;
    await this.statusWord.within(TRANSITION, arrived, (eta) => this.stuck(state, eta), signal);
  }

  private stuck(wanted: State, eta: number): DeviceFault {
    const { name } = this.context;
    const message = `${name} did not reach the state "${wanted}": it ${hindrance(eta) ?? `stays "${stateOf(eta)}"`}.`;
    const remedy = "Check its mains and stop inputs, and that it takes its commands from Modbus. Then Clear.";
    return new DeviceFault(name, "drive-disabled", message, remedy);
  }

  /** An ATV320 answers 0x8000 for an address that it lacks, so only values known to be good are accepted. */
  private async readWatchdog(): Promise<number | string> {
    const { ttO, SLL, CMI } = this.settings.parameters;
    const [timeout, reaction] = [await this.read(ttO), await this.read(SLL)];
    if (!STOPPING_REACTIONS.includes(reaction)) return `its reaction to a lost link, SLL, reads ${reaction}`;
    if (timeout === 0 || timeout >= 0x8000) return `its link timeout, ttO, reads ${timeout}`;
    if (CMI !== false && (await this.read(CMI)) & CMI_WATCHDOG_OFF) return "bit 14 of CMI turns its watchdog off";
    return timeout / 10;
  }

  private async readEta(): Promise<number> {
    const eta = await this.read(ETA);
    this.state = stateOf(eta);
    return eta;
  }

  private read(address: number, options?: RequestOptions): Promise<number> {
    return readRegister(this.unit, address, options);
  }
}
