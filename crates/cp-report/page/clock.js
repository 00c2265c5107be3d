// The plan's times as people read them. Dates are off the wall clock, for which UTC stands in.

const HOUR = 3600;
const DAY = 24 * HOUR;
const WEEK = 7 * DAY;
const MONDAY = 4 * DAY;
const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const STEPS = [1, 5, 15, 60, 300, 900, 1800, ...[1, 2, 3, 6, 12, 24, 48].map((hours) => hours * HOUR)].concat(
  [1, 2, 4, 13, 52].map((weeks) => weeks * WEEK),
);

export class Clock {
  /** @param {import("./types.js").Data["calendar"]} calendar */
  constructor(calendar) {
    this.hasDates = calendar !== null;
    this.zero = calendar?.[0] ?? 0;
    this.unit = calendar?.[1] ?? 1;
  }

  /** The weekday, the date and the time of day; or just the number. @param {number} time */
  parts(time) {
    const date = new Date(1000 * (this.zero + time * this.unit));
    if (!this.hasDates || Number.isNaN(date.getTime())) return ["", "", String(time)];
    const [day, clock] = date.toISOString().split("T");
    return [WEEKDAYS[date.getUTCDay()], day, clock.slice(0, this.zero % 60 || this.unit % 60 ? 8 : 5)];
  }

  /** @param {number} time */
  moment(time) {
    return this.parts(time).join(" ").trim();
  }

  /** A start and an end, which has no date if that is the start's. @param {number} start @param {number} end */
  ends(start, end) {
    const [, day, clock] = this.parts(end);
    return [this.moment(start), day === this.parts(start)[1] ? clock : this.moment(end)];
  }

  /** @param {number} length */
  span(length) {
    if (!this.hasDates || length === 0) return String(length);
    const seconds = length * this.unit;
    const counts = [seconds / DAY, (seconds / HOUR) % 24, (seconds / 60) % 60, seconds % 60].map(Math.floor);
    return counts.flatMap((count, place) => (count ? `${count} ${["d", "h", "min", "s"][place]}` : [])).join(" ");
  }

  /** The value of an input field for a time. @param {number} time */
  field(time) {
    return this.parts(time).slice(1).filter(Boolean).join("T");
  }

  /** The time in an input field, or `null` if it is empty. @param {HTMLInputElement} input */
  read(input) {
    if (input.value === "") return null;
    return this.hasDates ? (input.valueAsNumber / 1000 - this.zero) / this.unit : input.valueAsNumber;
  }

  /**
   * Round times at least `least` apart, each with its two lines of text.
   * @param {number} from @param {number} to @param {number} least
   */
  ticks(from, to, least) {
    const seconds = this.hasDates ? STEPS.find((step) => step >= Math.max(least, 1) * this.unit) : undefined;
    const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
    const step = seconds ? seconds / this.unit : power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
    const origin = seconds ? (MONDAY - this.zero) / this.unit : 0;
    const ticks = [];
    for (let count = Math.ceil((from - origin) / step); origin + count * step <= to; count++) {
      const time = origin + count * step;
      const [weekday, day, clock] = this.parts(seconds ? time + 0.01 / this.unit : time);
      const isDaily = day !== "" && step * this.unit >= DAY;
      ticks.push({ time, isDaily, near: isDaily ? weekday : clock, far: isDaily ? day : `${weekday} ${day}`.trim() });
    }
    return ticks;
  }

  /** The weekends, unless there are too many to see. @param {number} from @param {number} to */
  weekends(from, to) {
    const [week, saturday] = [WEEK / this.unit, (MONDAY + 5 * DAY - this.zero) / this.unit];
    /** @type {import("./types.js").Pair[]} */
    const periods = [];
    if (!this.hasDates || to - from > 60 * week) return periods;
    for (let time = saturday + Math.floor((from - saturday) / week) * week; time < to; time += week) {
      periods.push([time, time + (2 * week) / 7]);
    }
    return periods;
  }
}
