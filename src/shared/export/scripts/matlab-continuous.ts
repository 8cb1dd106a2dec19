import { CROSSOVERS, MARGINS, PEAKS, PHASE_CROSSOVERS, PRINTING, SHAPE_FIGURES } from './matlab-parts'

// The Python script follows the same steps; change the two together.
export const CONTINUOUS_MATLAB = String.raw`
%% The controller: u = (from_setpoint r - from_output y) / controller_den
trim = @(p) p(min([find(p, 1), numel(p)]):numel(p));
if isinf(Ti)
  weighted = @(wp, wd) trim(K * [wp * Td / N + wd * Td, wp]);
  controller_den = trim(conv([Td / N, 1], [Tf, 1]));
else
  weighted = @(wp, wd) trim(K * [Ti * (wp * Td / N + wd * Td), Ti * wp + Td / N, 1]);
  controller_den = trim(conv(conv([Td / N, 1], [Tf, 1]), [Ti, 0]));
end
from_setpoint = weighted(b, c);
from_output = weighted(1, 1);
if notchFrequency > 0
  pair = @(zeta) [1 / notchFrequency ^ 2, 2 * zeta / notchFrequency, 1];
  from_setpoint = conv(from_setpoint, pair(notchWidth * notchDepth));
  from_output = conv(from_output, pair(notchWidth * notchDepth));
  controller_den = conv(controller_den, pair(notchWidth));
end
padded = @(p, q) [zeros(1, numel(q) - numel(p)), p];
loop_num = conv(num, from_output);
loop_den = conv(den, controller_den);
characteristic = loop_den + padded(loop_num, loop_den);  % without the dead time

%% Gain crossovers, on a grid that crowds at each resonance and where the dead time turns the phase
controller = @(w) polyval(from_output, 1i * w) ./ polyval(controller_den, 1i * w);
open_loop = @(w) controller(w) .* polyval(num, 1i * w) ./ polyval(den, 1i * w) .* exp(-1i * w * delay);
all_roots = [roots(loop_num); roots(loop_den); roots(characteristic); roots([delay, 1])];
corners = abs(all_roots(all_roots ~= 0));
if isempty(corners), corners = 1; end
rate = exp(mean(log(corners)));
decades = [log10(min(corners)) - 5, log10(max(corners)) + 4];
w = logspace(decades(1), decades(2), floor(2000 * diff(decades)));
for k = 1:numel(all_roots)
  p = all_roots(k);
  if imag(p) > 0, w = [w, imag(p) + max(abs(real(p)), 1e-9 * imag(p)) * tan(linspace(-1.57, 1.57, 2000))]; end
end
if delay > 0, w = [w, (1:49999) * 0.01 / delay]; end
w = unique(w(w > 0));
${CROSSOVERS}

%% Stability
% Without a steady state, or with 1 + L = 0 at infinite frequency, there is nothing to simulate.
stable = characteristic(end) ~= 0 && (delay > 0 || characteristic(1) ~= 0);
modes = roots(characteristic);
if stable
  % The observer form of top/bottom, with time in units of 1/rate.
  scaled = @(top, bottom) padded(top, bottom) .* rate .^ -(0:numel(bottom) - 1) / bottom(1);
  rest = @(p) reshape(p(2:numel(p)), [], 1);
  form_C = @(bottom) eye(1, numel(bottom) - 1);
  form_D = @(top, bottom) sum(scaled(top, bottom) .* eye(1, numel(bottom)));
  form_B = @(top, bottom) rest(scaled(top, bottom) - form_D(top, bottom) * scaled(bottom, bottom));
  form_A = @(bottom) double((1:numel(bottom) - 1).' + 1 == (1:numel(bottom) - 1)) - rest(scaled(bottom, bottom)) * form_C(bottom);
  Bp = form_B(num, den);  Cp = form_C(den);  Dp = form_D(num, den);
  By = form_B(from_output, controller_den);  Cc = form_C(controller_den);  Dy = form_D(from_output, controller_den);

  % The loop cut at the plant's input v: dx/dt = F [x; v], y = Y [x; v] and u = U [x; v], all measured from the
  % steady state. The columns of steady are that state after a unit step of the setpoint and of the load.
  n = numel(Bp) + numel(By);
  Y = [Cp, 0 * Cc, Dp];
  U = [0 * Cp, Cc, 0] - Dy * Y;
  F = -[0 * Bp; By] * Y;
  F(1:numel(Bp), [1:numel(Bp), n + 1]) = [form_A(den), Bp];
  F(numel(Bp) + 1:n, numel(Bp) + 1:n) = form_A(controller_den);
  [T, ~] = balance([F; U], 'noperm');
  scale = full(diag(T)).' / T(n + 1, n + 1);
  F = F .* scale ./ scale(1, 1:n).';  Y = Y .* scale;  U = U .* scale;
  last_state = [zeros(1, n), 1];
  setpoint_input = [0 * Bp; form_B(from_setpoint, controller_den); form_D(from_setpoint, controller_den)] ./ scale.';
  steady = -([F; U - last_state] \ [setpoint_input, last_state.']);

  % The state z becomes S z in one period, during which y and u are Yz z and Uz z at the times in nodes.
  if delay == 0
    closed = [eye(n); U(1, 1:n) / (1 - U(n + 1))];
    period = 0.01 / max([abs(modes); rate]);
    S = expm(F * closed * period * rate);
    Yz = Y * closed;  Uz = U * closed;  nodes = 0;
    z = -steady(1:n, :);
  else
    % The method of steps: the period is the dead time, and z also holds the input that is on its way to the
    % plant, straight between nodes that crowd after each jump.
    period = delay;
    fast = max(abs([roots(loop_den); wc.'; 1 / delay]));
    swing = max([imag(roots(loop_den)); wc.'; 0]);
    graded = expm1(0:0.025:log1p(2 * fast * delay)) / (2 * fast);
    nodes = unique([graded(graded < delay), linspace(0, delay, floor(min(400, 8 + 150 * swing * delay)))]).';
    identity = full(eye(n + numel(nodes)));
    x = identity(1:n, :);
    Yz = zeros(numel(nodes), size(identity, 1));  Uz = Yz;
    for j = 1:numel(nodes)
      point = [x; identity(n + j, :)];
      Yz(j, :) = Y * point;
      Uz(j, :) = U * point;
      if j < numel(nodes)
        G = expm([F * (nodes(j + 1) - nodes(j)) * rate, zeros(n, 1); 0, last_state; zeros(1, n + 2)]);
        x = G(1:n, 1:n + 1) * point + G(1:n, n + 2) * (identity(n + j + 1, :) - identity(n + j, :));
      end
    end
    S = [x; Uz];
    z = -[steady(1:n, :); repmat(steady(n + 1, :), numel(nodes), 1)];
    modes = log(eig(S) + 1e-300) / delay;
  end
  stable = all(real(modes) < -1e-12 * abs(imag(modes)));
end
figures = struct('stable', double(stable));
if delay == 0, figures.maxPoleReal = max([real(modes); -Inf]); end

%% Step responses: afterwards, plot(t, y) and plot(t, u) show them
if stable
  % The step doubles as the fast modes die out, so a stiff loop costs little.
  elapsed = 0;  points = 0;  blocks = {};
  while true
    states = zeros(size(z, 1), 200);
    for k = 1:100
      states(:, [k, k + 100]) = z;
      z = S * z;
    end
    at = nodes + elapsed + period * (0:99);
    blocks{end + 1} = [at(:), reshape(Yz * states, [], 2), reshape(Uz * states(:, 1:100), [], 1)];
    elapsed = elapsed + 100 * period;
    points = points + max(numel(at), 1000);
    alive = modes(real(modes) * elapsed > -30);
    if isempty(alive), break; end
    if points > 5e6
      warning('The response rings for too long to follow to its end; its figures may be larger.');
      break;
    end
    if 2 * period * max(abs(alive)) < 0.02
      S = S * S;  period = 2 * period;  Yz = Yz(1, :);  Uz = Uz(1, :);  nodes = 0;
    end
  end
  record = vertcat(blocks{:});
  t = record(:, 1);
  dy = record(:, 2);
  final = num(end) * from_setpoint(end) / characteristic(end);
  final_u = den(end) * from_setpoint(end) / characteristic(end);
  y = step_size * (final + dy);
  u = step_size * (final_u + record(:, 4));

${SHAPE_FIGURES}
  figures.uMax = max(abs([u; step_size * final_u]));
  [figures.iae, figures.ise, figures.itae, figures.loadIae] = deal(Inf);
  if final == 1
    figures.iae = trapz(t, abs(step_size * dy));
    figures.ise = trapz(t, (step_size * dy) .^ 2);
    figures.itae = trapz(t, t .* abs(step_size * dy));
  end
  if num(end) * controller_den(end) == 0, figures.loadIae = trapz(t, abs(record(:, 3))); end
end

%% Margins and peaks
if stable
${PHASE_CROSSOVERS}
  at_infinity = (numel(loop_num) == numel(loop_den)) * loop_num(1) / loop_den(1);
  if delay > 0, at_infinity = -abs(at_infinity); end
  factors = [factors, -loop_den(end) / loop_num(end), -1 / at_infinity];
${MARGINS}
  if abs(at_infinity) >= 1, figures.delayMargin = 0; end
${PEAKS}
end

${PRINTING}

%% Models for further work, where the control toolbox is installed: u = Cr r - C y, and y = P u
in_octave = exist('OCTAVE_VERSION', 'builtin') > 0;
if in_octave && ~isempty(pkg('list', 'control')), pkg('load', 'control'); end
if exist('tf') > 0
  C = tf(from_output, controller_den);
  Cr = tf(from_setpoint, controller_den);
  if ~in_octave
    P = tf(num, den, 'InputDelay', delay);
  elseif delay == 0
    P = tf(num, den);  % Octave's models cannot hold a dead time
  end
end
`
