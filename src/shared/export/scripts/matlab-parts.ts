// There are no local functions, because MATLAB wants them last and Octave first.

/** From `open_loop` and the grid `w`. */
export const CROSSOVERS = String.raw`L = open_loop(w);
level = log(abs(L));
k = find(diff(level > 0));
wc = w(k) .* (w(k + 1) ./ w(k)) .^ (level(k) ./ (level(k) - level(k + 1)));
margins = angle(-open_loop(wc)) * 180 / pi;`

/** From `t`, the final value and the distance `dy` from it. */
export const SHAPE_FIGURES = String.raw`  [figures.settlingTime, figures.overshootPercent, figures.undershootPercent, figures.riseTime] = deal(NaN);
  if final ~= 0
    at = [0; t];
    share = [0; 1 + dy / final];
    passes = @(i, mark) at(i) + (at(i + 1) - at(i)) * (mark - share(i)) / (share(i + 1) - share(i));
    reaches = @(mark) passes(find(share >= mark, 1) - 1, mark);
    outside = find(abs(share - 1) > band, 1, 'last');
    figures.settlingTime = t(end);
    if outside < numel(at), figures.settlingTime = passes(outside, 1 + band * sign(share(outside) - 1)); end
    figures.overshootPercent = round(1e9 * max(0, max(share) - 1)) / 1e7;
    figures.undershootPercent = round(1e9 * abs(min(share))) / 1e7;
    figures.riseTime = Inf;
    if max(share) >= 0.9, figures.riseTime = reaches(0.9) - reaches(0.1); end
  end`

/** Gives `factors`, the gains that would put each phase crossover at -1. */
export const PHASE_CROSSOVERS = String.raw`  turn = angle(-L);
  k = find(diff(turn > 0) & abs(diff(turn)) < 1);
  factors = exp(-level(k) - (level(k + 1) - level(k)) .* turn(k) ./ (turn(k) - turn(k + 1)));`

/** From `margins` and `factors`. */
export const MARGINS = String.raw`  figures.phaseMarginDeg = min([abs(margins), Inf]);
  figures.gainMarginUp = min([factors(factors > 1), Inf]);
  figures.gainMarginDown = max([factors(factors > 0 & factors < 1), NaN]);
  figures.delayMargin = min([mod(margins, 360) * pi / 180 ./ wc, Inf]);`

/** From `controller`, `open_loop` and `w`. */
export const PEAKS = String.raw`  peaks_of = {'ms', @(x) 1; 'mt', open_loop; 'noiseGain', controller};
  for k = 1:3
    top = peaks_of{k, 2};
    gain = @(x) abs(top(x) ./ (1 + open_loop(x)));
    [~, j] = max(gain(w));
    figures.(peaks_of{k, 1}) = max(gain([w(j), linspace(w(max(j - 1, 1)), w(min(j + 1, numel(w))), 1001)]));
  end`

/** Of `figures` and the crossovers. */
export const PRINTING = String.raw`names = fieldnames(figures);
for k = 1:numel(names)
  fprintf('%s = %.7g\n', names{k}, figures.(names{k}));
end
for k = 1:numel(wc)
  fprintf('crossover = %.7g rad/s, margin %.7g deg\n', wc(k), margins(k));
end`

/**
 * A script shares the workspace of whoever runs it, where a variable such as `tf` or `max` hides the function of that name.
 * So the user's variables are set aside, and come back in the end, but for those that the script leaves as its results.
 */
export function inOwnWorkspace(inputs: string, analysis: string, results: string[]): string {
  const left = [...new Set(inputs.match(/^\w+(?= = )/gm)), ...results].map((name) => `'${name}'`).join(', ')
  return String.raw`% Your variables could hide functions that this script calls, so they wait in gainsmith_kept until it ends.
if ~builtin('exist', 'gainsmith_kept', 'var'), gainsmith_kept = builtin('struct'); end
for gainsmith_name = builtin('transpose', builtin('who'))
  if ~builtin('strncmp', gainsmith_name{1}, 'gainsmith_', 10)
    gainsmith_kept.(gainsmith_name{1}) = builtin('eval', gainsmith_name{1});
    builtin('clear', gainsmith_name{1});
  end
end

${inputs}
${analysis}
%% Only the inputs and the results stay, and your other variables return
gainsmith_left = {${left}};
gainsmith_spent = setdiff(who, [gainsmith_left, {'gainsmith_kept', 'gainsmith_left'}]);
clear(gainsmith_spent{:});
for gainsmith_name = reshape(setdiff(fieldnames(gainsmith_kept), gainsmith_left), 1, [])
  builtin('eval', [gainsmith_name{1}, ' = gainsmith_kept.', gainsmith_name{1}, ';']);
end
builtin('clear', 'gainsmith_kept', 'gainsmith_left', 'gainsmith_name', 'gainsmith_spent');
`
}
