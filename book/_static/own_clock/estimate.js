// One person's anchored fit, with the population in STUDY held fixed.
// It follows stcore/clocks/population.py, and a browser test holds it to that.
"use strict";

const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const sum = (values) => values.reduce((a, b) => a + b, 0);

function cholesky(matrix) {
  const lower = matrix.map((row) => row.map(() => 0));
  matrix.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = row[j] - dot(lower[i].slice(0, j), lower[j]);
      lower[i][j] = i === j ? Math.sqrt(rest) : rest / lower[j][j];
    }
  });
  return lower;
}

function invert(matrix) {
  const lower = cholesky(matrix);
  const columns = matrix.map((_, unit) => {
    const x = [];
    lower.forEach((row, i) => x.push(((i === unit) - dot(x, row)) / row[i]));
    return x;
  });
  return columns.map((a) => columns.map((b) => dot(a, b)));
}

function discount(theta, at) {
  const positive = (x) => Math.max(x, 0) + Math.log1p(Math.exp(-STUDY.sharpness * Math.abs(x))) / STUDY.sharpness;
  const weights = theta.map((x, j) => (j ? positive(x) : x));
  return at.basis.map((row, i) => 1 / (1 + at.onset[i] * Math.exp(dot(row, weights))));
}

function clock(theta) {
  const days = STUDY.grid.days;
  const minusLog = discount(theta, STUDY.grid).map((f) => -Math.log(f));
  const k = dot(minusLog, days) / dot(days, days);
  return { k, tau: minusLog.map((y) => y / k) };
}

// Gauss-Newton steps. An answer is a share, or null.
function update(answers, theta, noise, steps) {
  const precision = invert(STUDY.covariance);
  const away = (one) => one.map((x, j) => x - STUDY.mean[j]);
  const weight = discount(theta, STUDY.asked).map((f, i) =>
    answers[i] === null ? 0 : 1 / (noise * (4 * f * (1 - f) + STUDY.endNoise)));
  const errors = (one) => discount(one, STUDY.asked).map((f, i) => answers[i] - f);
  const misfit = (one) => dot(weight, errors(one).map((e) => e * e));
  const loss = (one) => misfit(one) + dot(away(one), precision.map((row) => dot(row, away(one))));
  let covariance;
  for (let taken = 0; taken < steps; taken++) {
    const fitted = discount(theta, STUDY.asked);
    const slopes = theta.map((x, j) => fitted.map((f, i) =>
      f * (f - 1) * STUDY.asked.basis[i][j] * (j ? 1 / (1 + Math.exp(-STUDY.sharpness * x)) : 1)));
    const weighted = slopes.map((row) => row.map((x, i) => x * weight[i]));
    covariance = invert(weighted.map((row, j) => slopes.map((other, m) => dot(row, other) + precision[j][m])));
    const pull = weighted.map((row, j) => dot(row, errors(theta)) - dot(precision[j], away(theta)));
    const step = covariance.map((row) => dot(row, pull));
    const shorter = Math.max(Math.max(...step.map(Math.abs)) / 2, 1);
    const trials = STUDY.stepLengths.map((length) => theta.map((x, j) => x + (length * step[j]) / shorter));
    const losses = trials.map(loss);
    theta = trials[losses.indexOf(Math.min(...losses))];
  }
  const edf = theta.length - sum(covariance.map((row, j) => dot(row, precision[j])));
  const answered = answers.filter((one) => one !== null).length;
  const ownNoise = Math.max((noise * (misfit(theta) + edf)) / answered, STUDY.leastNoise ** 2);
  return { theta, covariance, ownNoise };
}

// Seeded, so that the same answers give the same band.
function normals() {
  let state = 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

function band(estimate, draws) {
  const sorted = estimate.map((_, i) => draws.map((row) => row[i]).sort((a, b) => a - b));
  const limit = (share) => sorted.map((values) => values[Math.round(share * (values.length - 1))]);
  return { estimate, lower: limit(0.025), upper: limit(0.975) };
}

// The curve and the clock in their pointwise 95% bands, and k.
function estimate(answers) {
  let found = { theta: STUDY.mean };
  for (let round = 0, noise = STUDY.startNoise; round < STUDY.rounds; round++) {
    found = update(answers, found.theta, noise, 2);
    noise = Math.max(STUDY.noise, found.ownNoise / 4);
  }
  const { theta } = found, normal = normals(), own = clock(theta);
  const root = cholesky(update(answers, theta, Math.max(found.ownNoise, STUDY.noise), 1).covariance);
  const draws = Array.from({ length: 1000 }, () => {
    const z = theta.map(normal);
    return theta.map((x, j) => x + dot(root[j], z));
  });
  return {
    k: own.k,
    discount: band(discount(theta, STUDY.shown), draws.map((one) => discount(one, STUDY.shown))),
    tau: band(own.tau, draws.map((one) => clock(one).tau)),
  };
}

// Student's t at 97.5%, for 2 to 7 degrees of freedom: there are from four to nine answers.
const CRITICAL_T = [4.303, 3.182, 2.776, 2.571, 2.447, 2.365];
const steps = (from, to, count) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

// Whether this person's own answers reject a constant rate, s = 1 in f = exp(-a t^s): "bends" for
// s below 1, "speeds up" for s above, or null. As in the package, the verdict must hold under each
// noise model: errors that add to the answer, and errors that are largest in the middle of the scale.
function bend(answers) {
  const given = STUDY.delays.map((t, i) => [Math.log(t / 90), answers[i]]).filter(([, y]) => y !== null);
  const verdicts = [(f) => f, (f) => Math.asin(Math.sqrt(f))].map((scale) => {
    const observed = given.map(([, y]) => scale(y));
    const squares = (s, level) => sum(given.map(([t], i) => (observed[i] - scale(Math.exp(-Math.exp(level + s * t)))) ** 2));
    const best = (s) => {
      let level = 0;
      for (const reach of [8, 1, 0.125, 0.016, 0.002]) {
        const tried = steps(level - reach, level + reach, 17), errors = tried.map((one) => squares(s, one));
        level = tried[errors.indexOf(Math.min(...errors))];
      }
      return squares(s, level);
    };
    const exponents = steps(-3, 1.5, 91).map(Math.exp), errors = exponents.map(best), least = Math.min(...errors);
    // Answers in whole euros are never exact, however well a curve happens to fit them.
    const variance = Math.max(least / (given.length - 2), 0.01 ** 2);
    if (best(1) - least <= CRITICAL_T[given.length - 4] ** 2 * variance) return null;
    return exponents[errors.indexOf(least)] < 1 ? "bends" : "speeds up";
  });
  return verdicts[0] === verdicts[1] ? verdicts[0] : null;
}
