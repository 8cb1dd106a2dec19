import { CROSSOVERS_AND_PEAK, MARGINS, PEAKS, PHASE_CROSSOVERS, PRINTING, SHAPE_FIGURES } from './python-parts'

// The MATLAB script follows the same steps; change the two together.
export const CONTINUOUS_PYTHON = `
def trim(p):
    return np.trim_zeros(np.asarray(p, float), "f") if np.any(p) else np.zeros(1)


def controller_numerator(weight_p, weight_d):
    p = [weight_p * Td / N + weight_d * Td, weight_p]
    return trim(K * (np.array(p) if np.isinf(Ti) else Ti * np.array(p + [0]) + [0, Td / N, 1]))


# u = (from_setpoint r - from_output y) / controller_den
from_setpoint, from_output = controller_numerator(b, c), controller_numerator(1, 1)
controller_den = trim(np.convolve(np.convolve([Td / N, 1], [Tf, 1]), [1] if np.isinf(Ti) else [Ti, 0]))
if notchFrequency > 0:
    notch_num, notch_den = ([notchFrequency**-2, 2 * zeta / notchFrequency, 1] for zeta in (notchWidth * notchDepth, notchWidth))
    from_setpoint, from_output = np.convolve(from_setpoint, notch_num), np.convolve(from_output, notch_num)
    controller_den = np.convolve(controller_den, notch_den)
loop_num, loop_den = np.convolve(num, from_output), np.convolve(den, controller_den)
characteristic = np.polyadd(loop_den, loop_num)  # without the dead time
roots = np.concatenate([np.roots(p) for p in (loop_num, loop_den, characteristic, [delay, 1])])
corners = np.abs(roots[roots != 0]) if np.any(roots) else np.ones(1)
rate = np.exp(np.mean(np.log(corners)))


def controller(w):
    return np.polyval(from_output, 1j * w) / np.polyval(controller_den, 1j * w)


def open_loop(w):
    return controller(w) * np.polyval(num, 1j * w) / np.polyval(den, 1j * w) * np.exp(-1j * w * delay)


def frequencies():
    """Even on a log scale, and crowded at each resonance and where the dead time turns the phase."""
    low, high = np.log10(corners.min()) - 5, np.log10(corners.max()) + 4
    parts = [np.logspace(low, high, int(2000 * (high - low)))]
    parts += [p.imag + max(abs(p.real), 1e-9 * p.imag) * np.tan(np.linspace(-1.57, 1.57, 2000)) for p in roots if p.imag > 0]
    if delay > 0:
        parts.append(np.arange(1, 50000) * 0.01 / delay)
    w = np.unique(np.concatenate(parts))
    return w[w > 0]


${CROSSOVERS_AND_PEAK}


${PHASE_CROSSOVERS}
    at_infinity = loop_num[0] / loop_den[0] if len(loop_num) == len(loop_den) else 0.0
    limits = np.array([loop_num[-1] / loop_den[-1], -abs(at_infinity) if delay > 0 else at_infinity])
    factors = np.concatenate([factors, -1 / limits])
    return {
${MARGINS}
        "delayMargin": 0 if abs(at_infinity) >= 1 else min(np.radians(margins % 360) / wc, default=np.inf),
${PEAKS}
    }


def realise(top, bottom):
    """The observer form of top/bottom, with time in units of 1/rate."""
    n = len(bottom) - 1
    scale = rate ** -np.arange(n + 1.0) / bottom[0]
    top, bottom = np.concatenate([np.zeros(n + 1 - len(top)), top]) * scale, bottom * scale
    A = np.eye(n, k=1) - np.outer(bottom[1:], np.eye(1, n))
    return A, (top[1:] - top[0] * bottom[1:])[:, None], np.eye(1, n), top[0]


def cut_loop():
    """The loop cut at the plant's input v: dx/dt = F [x; v], y = Y [x; v] and u = U [x; v], all measured from the
    steady state. The columns of "steady" are that state after a unit step of the setpoint and of the load."""
    Ap, Bp, Cp, Dp = realise(num, den)
    Ac, By, Cc, Dy = realise(from_output, controller_den)
    _, Br, _, Dr = realise(from_setpoint, controller_den)
    F = np.block([[Ap, np.zeros((len(Ap), len(Ac))), Bp], [-By @ Cp, Ac, -By * Dp]])
    Y, U = np.block([[Cp, 0 * Cc, Dp]]), np.block([[-Dy * Cp, Cc, -Dy * Dp]])
    n = len(F)
    _, (scale, _) = linalg.matrix_balance(np.vstack([F, U]), permute=False, separate=True)
    scale = scale / scale[n]
    F, Y, U = F * scale / scale[:n, None], Y * scale, U * scale
    steps = np.hstack([np.vstack([0 * Bp, Br, Dr]) / scale[:, None], np.eye(n + 1)[:, n:]])
    steady = np.linalg.solve(np.vstack([F, U - np.eye(1, n + 1, n)]), -steps)
    return F, Y, U, steady


def one_period(wc):
    """The state z becomes S z in one period, during which y and u are Yz z and Uz z at the times "nodes"."""
    F, Y, U, steady = cut_loop()
    n = len(F)
    if delay == 0:
        closed = np.vstack([np.eye(n), U[:, :n] / (1 - U[0, n])])
        period = 0.01 / max(np.abs(np.roots(characteristic)), default=rate)
        S = linalg.expm(F @ closed * period * rate) if n > 0 else np.eye(0)
        return S, Y @ closed, U @ closed, np.zeros(1), period, -steady[:n]
    # The method of steps: the period is the dead time, and z also holds the input that is on its way to the plant,
    # straight between nodes that crowd after each jump.
    poles = np.roots(loop_den)
    fast, swing = np.abs(np.concatenate([poles, wc, [1 / delay]])).max(), np.concatenate([poles.imag, wc, [0]]).max()
    graded = np.expm1(np.arange(0, np.log1p(2 * fast * delay), 0.025)) / (2 * fast)
    nodes = np.unique(np.concatenate([graded, np.linspace(0, delay, int(min(400, 8 + 150 * swing * delay)))]))
    identity = np.eye(n + len(nodes))
    x, Yz, Uz = identity[:n], [], []
    for j, h in enumerate(np.diff(nodes, append=delay)):
        point = np.vstack([x, identity[n + j]])
        Yz.append(Y @ point)
        Uz.append(U @ point)
        if j + 1 < len(nodes):
            G = linalg.expm(np.block([[F * h * rate, np.zeros((n, 1))], [np.eye(1, n + 2, n + 1)], [np.zeros((1, n + 2))]]))
            x = G[:n, : n + 1] @ point + np.outer(G[:n, n + 1], identity[n + j + 1] - identity[n + j])
    start = -np.vstack([steady[:n], np.tile(steady[n], (len(nodes), 1))])
    return np.vstack([x] + Uz), np.vstack(Yz), np.vstack(Uz), nodes, delay, start


def responses(S, Yz, Uz, nodes, period, z, modes):
    """t, and the distances from their final values of y, of u, and of y after a load step.
    The step doubles as the fast modes die out, so a stiff loop costs little."""
    now, count, blocks = 0.0, 0, []
    while True:
        states = np.empty((len(z), 2, 100))
        for k in range(100):
            states[:, :, k] = z
            z = S @ z
        times = nodes[:, None] + now + period * np.arange(100)
        blocks.append([m.ravel("F") for m in (times, Yz @ states[:, 0], Uz @ states[:, 0], Yz @ states[:, 1])])
        now, count = now + 100 * period, count + max(times.size, 1000)
        alive = modes[modes.real * now > -30]
        if len(alive) == 0:
            break
        if count > 5e6:
            print("The response rings for too long to follow to its end; its figures may be larger.", file=sys.stderr)
            break
        if 2 * period * np.abs(alive).max() < 0.02:
            S, period, Yz, Uz, nodes = S @ S, 2 * period, Yz[:1], Uz[:1], nodes[:1]
    return np.concatenate(blocks, axis=1)


def time_figures(t, dy, du, load):
    final, final_u = np.array([num[-1], den[-1]]) * from_setpoint[-1] / characteristic[-1]
    final_load = num[-1] * controller_den[-1] / characteristic[-1]
    size = abs(step_size)
    area = lambda f, vanishes: np.sum(np.diff(t) * (f[1:] + f[:-1])) / 2 if vanishes else np.inf
${SHAPE_FIGURES}
    figures["uMax"] = size * max(np.abs(final_u + du).max(), abs(final_u))
    figures["iae"] = size * area(np.abs(dy), final == 1)
    figures["ise"] = size**2 * area(dy**2, final == 1)
    figures["itae"] = size * area(t * np.abs(dy), final == 1)
    figures["loadIae"] = area(np.abs(load), final_load == 0)
    return figures


def main():
    w = frequencies()
    wc = crossovers(w)
    margins = np.degrees(np.angle(-open_loop(wc)))
    # Without a steady state, or with 1 + L = 0 at infinite frequency, there is nothing to simulate.
    stable = characteristic[-1] != 0 and (delay > 0 or characteristic[0] != 0)
    modes = np.roots(characteristic)
    if stable:
        system = one_period(wc)
        if delay > 0:
            modes = np.log(np.linalg.eigvals(system[0]).astype(complex) + 1e-300) / delay
        stable = bool(np.all(modes.real < -1e-12 * np.abs(modes.imag)))
    figures = {"stable": stable}
    if delay == 0:
        figures["maxPoleReal"] = max(modes.real, default=-np.inf)
    if stable:
        figures.update(time_figures(*responses(*system, modes)))
        figures.update(frequency_figures(w, wc, margins))
${PRINTING}
`
