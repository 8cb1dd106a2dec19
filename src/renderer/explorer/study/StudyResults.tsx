import { NativeSelect } from '@mantine/core'
import { useThrottledValue } from '@mantine/hooks'
import { useMemo, useState, type ReactElement } from 'react'
import { studyResults } from '../../../shared/study/results'
import type { Study } from '../../../shared/study/study'
import { ChartSubject } from '../../charts/SaveChartMenu'
import { FunctionResults } from './FunctionResults'
import { OverallResults } from './OverallResults'
import { useSearch } from './search-store'
import { SearchResult } from './SearchResult'
import { useStudy } from './study-store'
import { StudyHeader } from './StudyHeader'

const ALL = -1

export function StudyResults(): ReactElement {
  const { study, saveError } = useStudy()
  const { search } = useSearch()
  // A tuning stands alone until its check starts, and then above that study only.
  const isUnchecked = search !== undefined && search.check === undefined
  return (
    <section className="explorer-plots study-results" aria-label="Results of the study">
      {search && (isUnchecked || search.check === study?.id) && <SearchResult search={search} />}
      {isUnchecked ? null : study ? (
        <Results key={study.id} latest={study} saveError={saveError} />
      ) : (
        <div className="card study-empty">
          <h2 className="heading">Compare optimizers over many seeds</h2>
          <p className="hint">Choose functions and optimizers at the left and run the study, or start from one of the presets.</p>
        </div>
      )}
    </section>
  )
}

function Results({ latest, saveError }: { latest: Study; saveError?: string }): ReactElement {
  // The more runs there are, the less often their statistics are worked out again.
  const throttled = useThrottledValue(latest, latest.spec.runs * latest.plan.settings.flat().length > 5000 ? 4000 : 1000)
  const study = latest.status === 'running' && throttled.runs.length > 0 ? throttled : latest
  const { spec, plan, runs } = study
  const results = useMemo(() => studyResults({ spec, plan, runs }), [spec, plan, runs])
  const hasOverview = plan.functions.length > 1 || plan.functions[0].cecOrigin !== undefined
  const [place, setPlace] = useState(plan.functions.length > 2 ? ALL : 0)
  const choices = [
    { value: String(ALL), label: 'All functions' },
    ...plan.functions.map(({ label }, f) => ({ value: String(f), label })),
  ]
  const result = place === ALL ? undefined : results[place]
  const body = useMemo(() => {
    if (!result) return <OverallResults study={study} results={results} onChoose={setPlace} />
    if (result.pairs.length > 0) return <FunctionResults study={study} place={place} result={result} />
    return (
      <p className="card study-empty hint">{study.status === 'running' ? 'Waiting for the first run…' : 'No run finished.'}</p>
    )
  }, [study, results, result, place])
  return (
    <>
      <StudyHeader study={latest} saveError={saveError}>
        {hasOverview && (
          <NativeSelect
            aria-label="Results on"
            data={choices}
            value={String(place)}
            onChange={(event) => setPlace(Number(event.currentTarget.value))}
          />
        )}
      </StudyHeader>
      <ChartSubject value={() => plan.functions[place]?.label ?? 'all functions'}>{body}</ChartSubject>
    </>
  )
}
