import { defineOptimizer } from '../optimizer'
import { LOCAL_SETTINGS, multistart } from '../parts/multistart'
import { nelderMeadFrom, SIMPLEX_MAX_DIMENSION } from '../parts/simplex'

export const nelderMead = defineOptimizer({
  name: 'nelder-mead',
  title: 'Nelder–Mead',
  summary: 'Reflects, stretches and shrinks a simplex of dimension + 1 points',
  settings: {
    ...LOCAL_SETTINGS,
    adaptive: { kind: 'switch', label: 'Adaptive', help: 'Gentler moves in more dimensions (Gao and Han)', default: true },
  },
  maxDimension: SIMPLEX_MAX_DIMENSION,
  search: (context, settings) => multistart(context, settings.restart, (start) => nelderMeadFrom(context, start, settings)),
})
