// Loaded before a server: sets its clock off by CLOCK_OFFSET_MS. SIGUSR2 changes the sign.

const trueNow = Date.now;
let offset = Number(process.env.CLOCK_OFFSET_MS);

Date.now = () => trueNow() + offset;
globalThis.Date = new Proxy(Date, {
  construct: (target, args) => (args.length > 0 ? new target(...args) : new target(Date.now())),
});

process.on("SIGUSR2", () => {
  offset = -offset;
  console.error("The clock was set.");
});
