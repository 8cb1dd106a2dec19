import { PYTHON } from './notation'
import { CROSSOVERS_AND_PEAK, MARGINS, PEAKS, PHASE_CROSSOVERS, PRINTING, SHAPE_FIGURES } from './python-parts'
import type { SampledParts } from './sampled-parts'

const HELPERS: Record<string, string> = {
  clip: 'lambda value, least, most: min(max(value, least), most)',
  within: 'lambda value, bound: clip(value, -bound, bound) if bound > 0 else value',
  float32: 'lambda value: float(np.float32(value))',
  filled: 'lambda value, count: [value] * int(count)',
  pushed: 'lambda values, value: [value] + values[:-1]',
  mean_of: 'lambda values, count: sum(values[: int(count)]) / count',
  sqrt: 'np.sqrt',
  tan: 'np.tan',
  sign: 'np.sign',
}

// The MATLAB script follows the same steps; change the two together.
export function sampledPython(parts: SampledParts): string {
  const helpers = Object.entries(HELPERS).filter(([name]) => parts.uses(name))
  return `
${helpers.map(([name, body]) => `${name} = ${body}`).join('\n')}
change = lambda s: -np.expm1(-s * h)

# The law for small signals is gp + gi (1/q - 1 + newest) + gd q/(decay + (1 - decay) q), where q = 1 - 1/z.
${PYTHON.statements(parts.constants, 0)}
scale = measurement_scale / output_scale


def feedback(s):
    return scale * (${parts.response})


# The plant in observer form. Within a sample its input is first the older of two held outputs, and from "arrival" on the newer.
top, bottom = (num, den) if len(den) > 1 else (np.convolve(num, [h, 1]), np.convolve(den, [h, 1]))
n, poles = len(bottom) - 1, np.roots(bottom)
rate = np.exp(np.mean(np.log(np.abs(poles[poles != 0])))) if np.any(poles) else 1 / h
powers = rate ** -np.arange(n + 1.0) / bottom[0]
top, bottom = np.concatenate([np.zeros(n + 1 - len(top)), top]) * powers, bottom * powers
A, (weights, _) = linalg.matrix_balance(np.eye(n, k=1) - np.outer(bottom[1:], np.eye(1, n)), permute=False, separate=True)
B, C, D = (top[1:] - top[0] * bottom[1:]) / weights, np.eye(n)[0] * weights, top[0]
late = delay + computing_delay * h
lag = int(late / h * (1 + 1e-15)) + 1
arrival = min(h, max(0, late - (lag - 1) * h))


def moved(time):
    """By how much [state, older, newer] moves the state until this time after a sample."""
    area = lambda t: linalg.expm(np.block([[A, np.eye(n)], [np.zeros((n, 2 * n))]]) * t * rate)[:n, n:]
    whole, newer = area(time), area(max(0, time - arrival)) @ B
    return np.column_stack([whole @ A, whole @ B - newer, newer])


one_sample = moved(h)
triangle, basis = linalg.schur(one_sample[:, :n], output="complex")


def held_plant(s):
    z_less_1 = np.expm1(s * h)
    x = (basis.conj().T @ one_sample[:, n:]) @ [np.ones_like(s), 1 + z_less_1]
    for i in reversed(range(n)):
        x[i] = (x[i] + triangle[i, i + 1 :] @ x[i + 1 :]) / (z_less_1 - triangle[i, i])
    return (C @ basis @ x + D) * np.exp(-s * h * lag)


def controller(w):
    return feedback(1j * w)


def open_loop(w):
    return controller(w) * held_plant(1j * w)


roots = np.concatenate([poles, np.roots(num), [${parts.narrowPole[0]} + 1j * ${parts.narrowPole[1]}, gi / gp / h if gp else 0, 1 / (late + h)]])
lowest = max(1e-8 * np.abs(roots[roots != 0]).min(), 1e-15 / h)


def frequencies():
    """Up to half the sampling rate: even on a log scale, and crowded at each resonance and where the dead time turns the phase."""
    highest = np.pi / h
    parts = [np.geomspace(lowest, highest, int(1500 * np.log10(highest / lowest))), np.arange(1, 50000) * 0.005 / (late + h)]
    for p in roots[roots.imag > 0]:
        alias = abs(np.angle(np.exp(1j * p.imag * h))) / h
        parts.append(alias + max(abs(p.real), 10 * lowest) * np.tan(np.linspace(-1.57, 1.57, 2000)))
    w = np.unique(np.concatenate(parts))
    return np.append(w[(w > 0) & (w < highest * (1 - 1e-6))], highest * (1 - 1e-9))


${CROSSOVERS_AND_PEAK}


def is_stable(w):
    """Nyquist's criterion, on a circle that passes just outside the poles at |z| = 1."""
    s = 10 * lowest + 1j * np.append(0, w)
    turns = np.unwrap(np.angle(1 + feedback(s) * held_plant(s)))
    growing = np.sum(poles.real > 10 * lowest) + (gd != 0 and decay > 2)
    return round((turns[-1] - turns[0]) / np.pi) == growing


${PHASE_CROSSOVERS}
    at_rest = -den[-1] / (num[-1] * scale * gp) if gi == 0 else 0
    factors = np.concatenate([factors, [at_rest, -1 / L[-1].real if abs(turn[-1]) < 0.1 else 0]])
    return {
${MARGINS}
        "delayMargin": min(np.radians(margins % 360) / wc, default=np.inf),
${PEAKS}
    }


def simulate(loaded, final, patience):
    """The setpoint step under the whole law, or a unit step of the load under the linear one. Gives the times, the plant's
    output at them and its input at each sample, as changes from rest; and how far from "final" it ends, or 0 if it arrives."""
    y0, u0 = (0, 0) if loaded else (rest_measurement, rest_output)
    r = 0 if loaded else y0 + measurement_scale * step_size
${PYTHON.statements(parts.start, 1)}
    point, response, points, inputs, responses = np.zeros(n + 2), 0.0, [], [], []
    checked, last_limited, offset = 16, -1, np.inf
    for k in range(int(max_samples)):
        y = y0 + measurement_scale * response
${PYTHON.statements(parts.step, 2)}
        inputs.append((u - u0) / output_scale + loaded)
        responses.append(response)
        if not (loaded or lo < u < hi):
            last_limited = k
        point[n:] = inputs[k - lag] if k >= lag else 0, inputs[k + 1 - lag] if k + 1 >= lag else 0
        points.append(point.copy())
        point[:n] += one_sample @ point
        response = float(C @ point[:n] + D * point[-1])
        if k < 1.5 * checked:
            continue
        recent, before = np.array(responses[checked:]), offset
        offset, size = np.abs(recent - final).max(), abs(final) or np.abs(responses).max()
        limited, checked = last_limited >= checked, k
        if not offset <= 1e4 * size:
            offset = np.inf
            break
        if k * h <= 4 * late or size == 0:
            continue
        if offset <= max(1e-7 * size, 0 if loaded or limited else 1.5 * dead_zone / abs(measurement_scale)):
            offset = 0
            break
        drifts = abs(recent[-1] - recent[0]) > max(0.99 * np.ptp(recent), 1e-6 * offset)
        if offset > 0.98 * before and not drifts and k * h > (1 if limited else 5) * patience:
            break
    else:
        print("The response was cut off after max_samples; its figures may be larger.", file=sys.stderr)
        offset = 0 if offset <= band * size else offset
    count = min(32, 2000000 // len(points))
    across = lambda start, end: np.linspace(start, end, 2 + int(count * (end - start) / h))
    shares = [(time, 0) for time in across(0, arrival)] + [(time, 1) for time in across(arrival, h)]
    readouts = [np.append(C, [D * (1 - after), D * after]) + C @ moved(time) for time, after in shares]
    t = h * np.arange(len(points))[:, None] + [time for time, _ in shares]
    return t.ravel(), (np.array(points) @ np.transpose(readouts)).ravel(), np.array(inputs), offset


def time_figures(wc, divisor):
    patience = 4 * max(30 / min(wc, default=np.inf) + 10 * (late + h), *(-5 / poles.real[poles.real < 0]), 0)
    final, final_u = np.array([num[-1], den[-1]]) * (scale * (gi or ahead) + surplus) / divisor
    t, y, u, offset = simulate(False, step_size * final, patience)
    dy, size = y / step_size - final, abs(step_size)
    area = lambda t, f, vanishes: np.sum(np.diff(t) * (f[1:] + f[:-1])) / 2 if vanishes else np.inf
    fails = offset > band * size * (abs(final) or 1)
${SHAPE_FIGURES}
    if fails:
        print("The step does not come to rest at the setpoint.", file=sys.stderr)
        figures["settlingTime"] = np.inf
    if offset == np.inf:
        figures.update(dict.fromkeys(figures, np.inf))
    figures["uMax"] = max(np.abs(u).max(), 0 if fails else size * abs(final_u))
    error = np.abs(dy) * (np.abs(dy) >= 1.5 * dead_zone / abs(size * measurement_scale))
    arrives = offset == 0 and abs(final - 1) < 1e-12
    figures["iae"] = size * area(t, error, arrives)
    figures["ise"] = size**2 * area(t, error**2, arrives)
    figures["itae"] = size * area(t, t * error, arrives)
    figures["loadIae"] = np.inf
    if gi != 0 or num[-1] == 0:
        t, y, _, _ = simulate(True, 0, np.inf)
        figures["loadIae"] = area(t, np.abs(y), True)
    return figures


def main():
    w = frequencies()
    wc = crossovers(w)
    margins = np.degrees(np.angle(-open_loop(wc)))
    # Of the steady state; without one there is nothing to simulate.
    divisor = num[-1] * scale * gi if gi != 0 else den[-1] + num[-1] * scale * gp
    figures = {"stable": divisor != 0 and is_stable(w)}
    if figures["stable"]:
        figures.update(time_figures(wc, divisor))
        figures.update(frequency_figures(w, wc, margins))
${PRINTING}
`
}
