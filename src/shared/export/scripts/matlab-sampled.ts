import { CROSSOVERS, MARGINS, PEAKS, PHASE_CROSSOVERS, PRINTING, SHAPE_FIGURES } from './matlab-parts'
import { MATLAB } from './notation'
import type { SampledParts } from './sampled-parts'

const HELPERS: Record<string, string> = {
  clip: '@(value, least, most) min(max(value, least), most)',
  within: '@(value, bound) (bound == 0) * value + min(max(value, -bound), bound)',
  float32: '@(value) double(single(value))',
  filled: '@(value, count) repmat(value, 1, count)',
  pushed: '@(values, value) [value, values(1:numel(values) - 1)]',
  mean_of: '@(values, count) sum(values(1:count)) / count',
}

// The Python script follows the same steps; change the two together.
export function sampledMatlab(parts: SampledParts): string {
  const helpers = Object.entries(HELPERS).filter(([name]) => parts.uses(name))
  return String.raw`
%% The law for small signals is gp + gi (1/q - 1 + newest) + gd q/(decay + (1 - decay) q), where q = 1 - 1/z
${helpers.map(([name, body]) => `${name} = ${body};`).join('\n')}
change = @(s) -expm1(-s * h);
${MATLAB.statements(parts.constants, 0)}
scale = measurement_scale / output_scale;
feedback_at = @(s) scale * (${parts.response});

%% The plant in observer form. Within a sample its input is first the older of two held outputs, and from arrival on the newer
top = num;  bottom = den;
if numel(den) == 1, top = conv(num, [h, 1]);  bottom = conv(den, [h, 1]); end
n = numel(bottom) - 1;
poles = roots(bottom);
rate = 1 / h;
if any(poles), rate = exp(mean(log(abs(poles(poles ~= 0))))); end
powers = rate .^ -(0:n) / bottom(1);
top = [zeros(1, n + 1 - numel(top)), top] .* powers;  bottom = bottom .* powers;
[T, Ap] = balance([-bottom(2:end).', eye(n, n - 1)], 'noperm');
Bp = T \ (top(2:end) - top(1) * bottom(2:end)).';  Cp = full(eye(1, n) * T);  Dp = top(1);
late = delay + computing_delay * h;
lag = floor(late / h * (1 + 1e-15)) + 1;
arrival = min(h, max(0, late - (lag - 1) * h));
% moved(time) is by how much [state; older; newer] moves the state until that time after a sample.
area_of = @(time) eye(n, 2 * n) * expm([Ap, eye(n); zeros(n, 2 * n)] * time * rate) * [zeros(n); eye(n)];
moved = @(time) area_of(time) * [Ap, Bp, 0 * Bp] + area_of(max(0, time - arrival)) * [0 * Ap, -Bp, Bp];
one_sample = moved(h);
[basis, triangle] = schur(one_sample(:, 1:n), 'complex');
driven = basis' * one_sample(:, n + 1:end);
% Back substitution, for all frequencies at once: each function puts one more row on top of those of the last.
solved = @(z_less_1) zeros(0, numel(z_less_1));
for k = n:-1:1
  grown = @(below, z_less_1) [(driven(k, 1) + driven(k, 2) * (1 + z_less_1) + triangle(k, k + 1:n) * below) ./ (z_less_1 - triangle(k, k)); below];
  solved = @(z_less_1) grown(solved(z_less_1), z_less_1);
end
held_plant = @(s) (Cp * basis * solved(expm1(s * h)) + Dp) .* exp(-s * h * lag);

%% Gain crossovers, on a grid up to half the sampling rate that crowds at each resonance and where the dead time turns the phase
controller = @(w) feedback_at(1i * w);
open_loop = @(w) controller(w) .* held_plant(1i * w);
all_roots = [poles; roots(num); complex(${parts.narrowPole.join(', ')}); gi / gp / h; 1 / (late + h)];
lowest = max(1e-8 * min(abs(all_roots(all_roots ~= 0))), 1e-15 / h);
highest = pi / h;
w = [logspace(log10(lowest), log10(highest), floor(1500 * log10(highest / lowest))), (1:49999) * 0.005 / (late + h)];
for k = 1:numel(all_roots)
  p = all_roots(k);
  if imag(p) > 0
    w = [w, abs(angle(exp(1i * imag(p) * h))) / h + max(abs(real(p)), 10 * lowest) * tan(linspace(-1.57, 1.57, 2000))];
  end
end
w = [unique(w(w > 0 & w < highest * (1 - 1e-6))), highest * (1 - 1e-9)];
${CROSSOVERS}

%% Stability by Nyquist's criterion, on a circle that passes just outside the poles at |z| = 1
s = 10 * lowest + 1i * [0, w];
turns = unwrap(angle(1 + feedback_at(s) .* held_plant(s)));
% Of the steady state; without one there is nothing to simulate.
if gi ~= 0, divisor = num(end) * scale * gi; else, divisor = den(end) + num(end) * scale * gp; end
stable = divisor ~= 0 && round((turns(end) - turns(1)) / pi) == sum(real(poles) > 10 * lowest) + (gd ~= 0 && decay > 2);
figures = struct('stable', double(stable));

%% A unit step of the load under the linear law, and the setpoint step under the whole law
if stable
  if gi ~= 0, ahead = gi; end
  final = num(end) * (scale * ahead + surplus) / divisor;
  final_u = den(end) * (scale * ahead + surplus) / divisor;
  patience = 4 * max([30 / min([wc, Inf]) + 10 * (late + h); -5 ./ real(poles(real(poles) < 0))]);
  load_iae = Inf;
  for loaded = double(gi ~= 0 || num(end) == 0):-1:0
    y0 = rest_measurement * ~loaded;  u0 = rest_output * ~loaded;
    r = (y0 + measurement_scale * step_size) * ~loaded;
    goal = step_size * final * ~loaded;
${MATLAB.statements(parts.start, 2)}
    x = zeros(n, 1);  response = 0;
    % Entry k + lag of inputs is that of sample k.
    points = zeros(n + 2, 24);  responses = zeros(1, 24);  inputs = zeros(1, lag + 24);
    checked = 16;  last_limited = 0;  offset = Inf;
    for k = 1:max_samples
      y = y0 + measurement_scale * response;
${MATLAB.statements(parts.step, 3)}
      inputs(k + lag) = (u - u0) / output_scale + loaded;
      responses(k) = response;
      if u <= lo || u >= hi, last_limited = k; end
      point = [x; inputs(k); inputs(k + 1)];
      points(:, k) = point;
      x = x + one_sample * point;
      response = Cp * x + Dp * inputs(k + 1);
      if k < 1.5 * checked, continue; end
      recent = responses(checked:k);  before = offset;
      offset = max(abs(recent - goal));
      height = abs(goal) + (goal == 0) * max(abs(responses));
      limited = last_limited >= checked && ~loaded;  checked = k;
      if ~(offset <= 1e4 * height) || ~isfinite(response), offset = Inf; break; end
      if k * h > 4 * late && height > 0
        if offset <= max(1e-7 * height, ~(loaded || limited) * 1.5 * dead_zone / abs(measurement_scale)), offset = 0; break; end
        drifts = abs(recent(end) - recent(1)) > max(0.99 * (max(recent) - min(recent)), 1e-6 * offset);
        if ~loaded && offset > 0.98 * before && ~drifts && k * h > (5 - 4 * limited) * patience, break; end
      end
      room = ceil(1.5 * k);
      points(1, room) = 0;  responses(room) = 0;  inputs(room + lag) = 0;
    end
    if k == max_samples
      warning('The response was cut off after max_samples; its figures may be larger.');
      if offset <= band * height, offset = 0; end
    end
    across = @(from, to) linspace(from, to, 2 + floor(min(32, floor(2e6 / k)) * (to - from) / h));
    moments = [across(0, arrival), across(arrival, h)];
    readouts = zeros(numel(moments), n + 2);
    for j = 1:numel(moments)
      after = j > numel(across(0, arrival));
      readouts(j, :) = [Cp, Dp * ~after, Dp * after] + Cp * moved(moments(j));
    end
    t = reshape(moments.' + h * (0:k - 1), [], 1);
    dy = reshape(readouts * points(:, 1:k), [], 1);
    if loaded, load_iae = trapz(t, abs(dy)); end
  end

  % Afterwards, plot(t, y) and plot(t, u) show the plant's output and the controller's, in absolute values.
  y = rest_measurement / measurement_scale + dy;
  u = reshape(repmat(rest_output + output_scale * inputs(lag + 1:lag + k), numel(moments), 1), [], 1);
  peak_u = max(abs(inputs));
  dy = dy / step_size - final;
  fails = offset > band * abs(step_size) * (abs(final) + (final == 0));
${SHAPE_FIGURES}
  if fails
    warning('The step does not come to rest at the setpoint.');
    figures.settlingTime = Inf;
  end
  if isinf(offset), [figures.overshootPercent, figures.undershootPercent, figures.riseTime] = deal(Inf); end
  figures.uMax = max(peak_u, ~fails * abs(step_size * final_u));
  [figures.iae, figures.ise, figures.itae] = deal(Inf);
  if offset == 0 && abs(final - 1) < 1e-12
    misses = abs(step_size * dy) .* (abs(step_size * dy * measurement_scale) >= 1.5 * dead_zone);
    figures.iae = trapz(t, misses);
    figures.ise = trapz(t, misses .^ 2);
    figures.itae = trapz(t, t .* misses);
  end
  figures.loadIae = load_iae;
end

%% Margins and peaks
if stable
${PHASE_CROSSOVERS}
  if gi == 0, factors = [factors, -den(end) / (num(end) * scale * gp)]; end
  if abs(turn(end)) < 0.1, factors = [factors, -1 / real(L(end))]; end
${MARGINS}
${PEAKS}
end

${PRINTING}
`
}
