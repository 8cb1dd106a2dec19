% Stability, settling time, u_max and phase margin of levitation candidates, with Octave's control package.
% Reads rows of K, Ti, Td, Tf as JSON; prints the seconds per candidate and the figures as JSON.
pkg load control

function result = figures(plant, K, Ti, Td, Tf)
  lag = Td / 10;
  controller = tf(K * [Ti * (lag + Td), Ti + lag, 1], conv([Ti * lag, Ti, 0], [Tf, 1]));
  closed = feedback(controller * plant, 1);
  slowest = max(real(pole(closed)));
  result = NaN;
  if slowest < 0
    t = linspace(0, -7 / slowest, 1000);
    y = step(closed, t);
    u = step(feedback(controller, plant), t);
    [~, phase_margin] = margin(controller * plant);
    result = [t(find(abs(y - 1) > 0.05, 1, 'last')), max(abs(u)), phase_margin];
  end
end

plant = tf(6400, conv([0.0005, 1], [1, 0, -1600]));
candidates = jsondecode(fileread(argv(){1}));
results = cell(1, rows(candidates));
figures(plant, 1, 0.1, 0.02, 0.001);
tic;
for i = 1:rows(candidates)
  results{i} = figures(plant, num2cell(candidates(i, :)){:});
end
disp(jsonencode(struct('seconds', toc / rows(candidates), 'figures', {results})));
