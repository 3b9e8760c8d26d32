// A worker that exits as soon as it has claimed some work.
import "./worker.js";

const exchange = Atomics.compareExchange;
Atomics.compareExchange = (...values) => (exchange(...values) === values[2] ? process.exit(9) : -1);
