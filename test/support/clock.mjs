// Loaded with --import: moves this process's clock by CLOCK_SHIFT milliseconds.
const shift = Number(process.env.CLOCK_SHIFT);
const now = Date.now;

globalThis.Date = class extends Date {
  constructor(...given) {
    super(...(given.length > 0 ? given : [now() + shift]));
  }

  static now() {
    return now() + shift;
  }
};
