/** The saved settings, which all tabs share. Each is a row of its own, so tabs do not undo each other. */

import type { BcSettings } from "../protocol.ts";
import type { Database } from "./database.ts";

export interface Preferences extends Omit<BcSettings, "line_length"> {
  line_length: number | "fit";
  theme: "system" | "light" | "dark";
}

export const DEFAULTS: Preferences = {
  mathlib: true,
  posix: "off",
  line_length: 70,
  leading_zero: false,
  hints: true,
  theme: "system",
};

export function isValid(name: string, value: unknown): boolean {
  switch (name) {
    case "posix":
      return ["off", "warn", "strict"].includes(value as string);
    case "theme":
      return ["system", "light", "dark"].includes(value as string);
    case "line_length":
      return value === "fit" || value === 0 || (Number.isSafeInteger(value) && (value as number) >= 3);
    default:
      return name in DEFAULTS && typeof value === "boolean";
  }
}

export async function loadPreferences(database: Database): Promise<Preferences> {
  const rows = await database.read<unknown>("settings", () => true);
  const sound = rows.filter(([name, value]) => isValid(String(name), value));
  if (sound.length < rows.length) database.tellDamaged("part of the settings");
  return { ...DEFAULTS, ...Object.fromEntries(sound) };
}

export function savePreference(
  database: Database,
  name: keyof Preferences,
  value: unknown,
): Promise<boolean> {
  return database.write(["settings"], (transaction) => transaction.objectStore("settings").put(value, name));
}
