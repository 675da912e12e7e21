// Reads a device's signals together.
import type { SignalBoard } from "../driver.ts";

export type Levels<Role extends string> = Partial<Record<Role, boolean>>;

/** The level of each role that `settings` gives a signal to. Those on one module come from one scan. */
export async function readLevels<Role extends string>(
  signals: SignalBoard,
  settings: Partial<Record<NoInfer<Role>, string>>,
  roles: readonly Role[],
): Promise<Levels<Role>> {
  const levels: Levels<Role> = {};
  await Promise.all(
    roles.map(async (role) => {
      const name = settings[role];
      if (name !== undefined) levels[role] = await signals.read(name);
    }),
  );
  return levels;
}
