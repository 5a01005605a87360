/** The times that `date -d` and `touch -d` name, and the zone that they are read in. */
import { Declined } from "../../src/declined.js";
import type { Single } from "../../src/engine/argument.js";
import { outline, UNKNOWN } from "../../src/engine/paths.js";
import type { ToolCall } from "../../src/engine/tool.js";
import { asCertainInt, asText, type Value } from "../../src/engine/value.js";
import type { Expr } from "../../src/nu/ast.js";
import { bare, binary, int } from "../../src/nu/build.js";
import { nu } from "../../src/nu/template.js";

/** `local`, `UTC` or a name such as `Asia/Tokyo`. */
export type Zone = string;

export interface Moment {
  readonly expr: Expr;
  /** Whether `expr` has the offset of the local zone at that moment. */
  readonly isLocal: boolean;
  readonly raises: boolean;
}

export const NOW: Moment = { expr: nu`date now`, isLocal: true, raises: false };

const UNITS: Readonly<Record<string, string>> = {
  sec: "sec",
  second: "sec",
  min: "min",
  minute: "min",
  hour: "hr",
  day: "day",
  week: "wk",
};
const RELATIVE = /^(?:now ?|today ?)?([-+] ?|last |next )?(\d+|\0)? ?([a-z]+?)s?( ago)?$/;
const CALENDAR = /^(\d{4}-\d\d-\d\d)(?:[ T]((?:[01]\d|2[0-3]):[0-5]\d)(:[0-5]\d)?( ?UTC|Z)?)?$/;

export function zoneOf(call: ToolCall): Zone | Declined {
  const zone = call.environment("TZ");
  if (!zone) {
    return call.scriptSets("TZ")
      ? new Declined("the script sets TZ, which Nushell's clock does not follow")
      : "local";
  }
  const isNamed =
    zone.kind === "string" &&
    (zone.value === "UTC" || Intl.supportedValuesOf("timeZone").includes(zone.value));
  return isNamed ? zone.value : new Declined("its TZ is not the name of a zone");
}

export function readMoment(word: Single, zone: Zone): Moment | Declined {
  const text = outline(word).trim();
  if (/^(now|today)$/i.test(text)) return NOW;
  const unknown = word.known === undefined ? runTimePiece(word) : undefined;
  if (unknown instanceof Declined) return unknown;
  const shape = unknown
    ? word.pieces
        .map((piece) => piece.known ?? UNKNOWN)
        .join("")
        .trim()
    : text;
  return (
    sinceEpoch(shape, unknown) ??
    onCalendar(shape, zone) ??
    relative(
      shape
        .toLowerCase()
        .replace(/^yesterday$/, "last day")
        .replace(/^tomorrow$/, "next day"),
      unknown,
    ) ??
    new Declined("Nushell does not read that way of writing a date")
  );
}

function runTimePiece(word: Single): Value | Declined {
  const [piece, extra] = word.pieces.filter(({ known }) => known === undefined);
  return piece && !extra ? piece : new Declined("its date is known only at run time");
}

function count(digits: string, unknown: Value | undefined): { expr: Expr; raises: boolean } {
  if (!unknown || digits !== UNKNOWN) return { expr: int(BigInt(digits)), raises: false };
  const certain = asCertainInt(unknown);
  return { expr: certain ?? nu`${asText(unknown)} | into int`, raises: !certain };
}

function sinceEpoch(text: string, unknown: Value | undefined): Moment | undefined {
  const [, digits] = /^@(-?\d{1,9}|[1-8]\d{9}|\0)$/.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const { expr, raises } = count(digits, unknown);
  return { expr: nu`${expr} | into datetime --format "%s"`, isLocal: false, raises };
}

function onCalendar(text: string, zone: Zone): Moment | undefined {
  const [, day, time = "00:00", seconds = ":00", universal] = CALENDAR.exec(text) ?? [];
  if (day === undefined || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  if (universal || zone === "UTC")
    return { expr: bare(`${day}T${time}${seconds}Z`), isLocal: false, raises: false };
  return zone === "local" ? { expr: nu`${text} | into datetime`, isLocal: true, raises: false } : undefined;
}

function relative(text: string, unknown: Value | undefined): Moment | undefined {
  const [, sign = "", digits = "1", name = "", ago] = RELATIVE.exec(text) ?? [];
  if (!Object.hasOwn(UNITS, name)) return undefined;
  const { expr, raises } = count(digits, unknown);
  const unit = UNITS[name];
  const length = expr.kind === "int" ? bare(`${expr.value}${unit}`) : binary(expr, "*", bare(`1${unit}`));
  const isPast = /-|last/.test(sign) !== (ago !== undefined);
  return { expr: binary(NOW.expr, isPast ? "-" : "+", length), isLocal: false, raises };
}

/** The moment in the zone that the program runs in. */
export function momentFor(call: ToolCall, word: Single): Expr | Declined {
  const zone = zoneOf(call);
  if (zone instanceof Declined) return zone;
  const moment = readMoment(word, zone);
  return moment instanceof Declined ? moment : moment.expr;
}
