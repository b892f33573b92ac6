/** The simulation kernel, in AssemblyScript: it runs a program of row operations on a chunk of paths, forwards or back. */
import { exchange, exp, expBack, polynomial, polynomialBack, table, tableBack } from "./curved";
import { callHost } from "./host";
import { constantAt, LAYOUT, layout, moveOutput, output, outputAdjoint, Instruction } from "./instruction";
import { linear, linearBack, loss, lossBack, positive, positiveBack, products, productsBack } from "./linear";
import { measure, observe } from "./measure";
import {
  EXCHANGE,
  EXP,
  HEADER,
  HOST,
  LINEAR,
  LOSS,
  MEASURE,
  NORMAL,
  OBSERVE,
  POLYNOMIAL,
  POSITIVE,
  PRODUCTS,
  SOBOL,
  STEP,
  TABLE,
  TRANSFERS,
} from "./operations";
import { fillSobol, fillUniform, spreadEnds, toNormals } from "./random";
import { transfersBack } from "./transfers";

export function layoutAddress(): usize {
  return LAYOUT;
}

function draw(op: Instruction): void {
  const at = layout();
  if (op.operation === NORMAL) fillUniform(at.scratch, at.half, at.firstPair, op.p, op.q);
  else fillSobol(at.scratch, at.half, at.firstPoint, constantAt(op, 1), op.p + at.randomisation, op.q);
  if (op.operation === SOBOL && load<f64>(constantAt(op, 0)) > 0)
    spreadEnds(at.scratch, at.half, load<f64>(constantAt(op, 0)), op.q + at.randomisation);
  toNormals(output(op), at.scratch, at.half, at.scratch + at.half);
}

/** A row that is kept starts with the number of pairs that have been drawn, and chunks come in order. */
function drawOnce(op: Instruction): void {
  const kept = <usize>load<f64>(constantAt(op, 0));
  if (kept !== 0) {
    const at = layout();
    const end = at.firstPair + <i32>(at.half >> 3);
    moveOutput(op, kept + 64 + 8 * at.firstPair);
    if (load<i32>(kept) >= end) return;
    store<i32>(kept, end);
  }
  draw(op);
}

// prettier-ignore
function execute(op: Instruction): void {
  switch (op.operation) {
    case NORMAL: drawOnce(op); break;
    case SOBOL: draw(op); break;
    case LINEAR: linear(op); break;
    case EXP: exp(op); break;
    case POLYNOMIAL: polynomial(op); break;
    case TABLE: table(op); break;
    case PRODUCTS: products(op); break;
    case POSITIVE: positive(op, false); break;
    case STEP: positive(op, true); break;
    case EXCHANGE: exchange(op, false); break;
    case LOSS: loss(op); break;
    case MEASURE: measure(op); break;
    case OBSERVE: observe(op); break;
    case HOST: callHost(changetype<usize>(op)); break;
  }
}

// prettier-ignore
function executeBack(op: Instruction): void {
  switch (op.operation) {
    case LINEAR: linearBack(op); break;
    case EXP: expBack(op); break;
    case POLYNOMIAL: polynomialBack(op); break;
    case TABLE: tableBack(op); break;
    case PRODUCTS: productsBack(op); break;
    case POSITIVE: positiveBack(op); break;
    case EXCHANGE: exchange(op, true); break;
    case LOSS: lossBack(op); break;
    case TRANSFERS: transfersBack(op); break;
  }
}

export function forward(): void {
  for (let at = layout().code; at < layout().codeEnd; at += 4 * (HEADER + changetype<Instruction>(at).inputCount + 1)) {
    execute(changetype<Instruction>(at));
  }
}

/** This runs after `forward`, with every row kept. It adds the derivatives of the paths' total loss to those of the constants. */
export function backward(): void {
  for (let at = layout().codeEnd; at > layout().code;) {
    at -= 4 * load<i32>(at - 4);
    const op = changetype<Instruction>(at);
    executeBack(op);
    // Rows share their room for derivatives, so each leaves it clean.
    if (op.output >= 0) memory.fill(outputAdjoint(op), 0, layout().half << 1);
  }
}
