import { useEffect, useState, type ComponentType, type ReactNode } from 'react'

/** Not React's `lazy`: Suspense holds back what it has loaded until 300 ms have passed. */
export function LoadedView({ load }: { load: () => Promise<ComponentType> }): ReactNode {
  const [{ View, fault }, setLoaded] = useState<{ View?: ComponentType; fault?: unknown }>({})
  useEffect(() => {
    load().then(
      (loaded) => setLoaded({ View: loaded }),
      (error: unknown) => setLoaded({ fault: error }),
    )
  }, [load])
  if (fault) throw fault
  return View && <View />
}
