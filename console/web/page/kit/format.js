// @ts-check
// Sizes and times as people read them.

/** @param {number} bytes */
export function size(bytes) {
  if (bytes < 1024) return `${bytes} B`;
  const [amount, unit] = bytes < 1024 * 1024 ? [bytes / 1024, "KiB"] : [bytes / 1024 / 1024, "MiB"];
  return `${amount.toFixed(amount < 10 ? 1 : 0)} ${unit}`;
}

const timeOfDay = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });
const dayAndTime = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Leaves out the date if it is today's. @param {string} timestamp */
export function moment(timestamp) {
  const time = new Date(timestamp);
  return (time.toDateString() === new Date().toDateString() ? timeOfDay : dayAndTime).format(time);
}
