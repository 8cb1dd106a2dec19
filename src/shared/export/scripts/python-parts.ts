/** Two functions on a grid of frequencies. */
export const CROSSOVERS_AND_PEAK = `def crossovers(w):
    level = np.log(np.abs(open_loop(w)))
    i = np.flatnonzero(np.diff(level > 0))
    return w[i] * (w[i + 1] / w[i]) ** (level[i] / (level[i] - level[i + 1]))


def peak(gain, w):
    i = np.nanargmax(np.abs(gain(w)))
    nearby = np.linspace(w[max(i - 1, 0)], w[min(i + 1, len(w) - 1)], 1001)
    return np.nanmax(np.abs(gain(np.append(nearby, w[i]))))`

/** From `t`, the final value and the distance `dy` from it. */
export const SHAPE_FIGURES = `    figures = dict.fromkeys(["settlingTime", "overshootPercent", "undershootPercent", "riseTime"], np.nan)
    if final != 0:
        times, share = np.append(0, t), np.append(0, 1 + dy / final)
        passes = lambda i, level: times[i] + (times[i + 1] - times[i]) * (level - share[i]) / (share[i + 1] - share[i])
        reaches = lambda level: passes(np.argmax(share >= level) - 1, level)
        last = np.flatnonzero(np.abs(share - 1) > band)[-1]
        figures["settlingTime"] = passes(last, 1 + band * np.sign(share[last] - 1)) if last < len(t) else t[-1]
        figures["overshootPercent"] = round(100 * max(0, share.max() - 1), 7)
        figures["undershootPercent"] = round(100 * max(0, -share.min()), 7)
        figures["riseTime"] = reaches(0.9) - reaches(0.1) if share.max() >= 0.9 else np.inf`

/** Begins a function with `factors`, the gains that would put each phase crossover at -1. */
export const PHASE_CROSSOVERS = `def frequency_figures(w, wc, margins):
    L = open_loop(w)
    turn, level = np.angle(-L), np.log(np.abs(L))
    i = np.flatnonzero(((turn[1:] > 0) != (turn[:-1] > 0)) & (np.abs(np.diff(turn)) < 1))
    factors = np.exp(-level[i] - (level[i + 1] - level[i]) * turn[i] / (turn[i] - turn[i + 1]))`

/** Entries of a dictionary, from `margins` and `factors`. */
export const MARGINS = `        "phaseMarginDeg": min(np.abs(margins), default=np.inf),
        "gainMarginUp": min(factors[factors > 1], default=np.inf),
        "gainMarginDown": max(factors[(factors > 0) & (factors < 1)], default=np.nan),`

/** Entries of a dictionary. */
export const PEAKS = `        "ms": peak(lambda x: 1 / (1 + open_loop(x)), w),
        "mt": peak(lambda x: open_loop(x) / (1 + open_loop(x)), w),
        "noiseGain": peak(lambda x: controller(x) / (1 + open_loop(x)), w),`

/** The end of `main`, and of the script. */
export const PRINTING = `    for name, value in figures.items():
        print(f"{name} = {float(value):.7g}")
    for frequency, margin in zip(wc, margins):
        print(f"crossover = {frequency:.7g} rad/s, margin {margin:.7g} deg")


if __name__ == "__main__":
    with np.errstate(all="ignore"):
        main()`
