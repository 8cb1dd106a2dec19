import { create } from 'zustand'
import { attempt } from './messages'

/** A hook for a heavy module that loads beside the first view. It yields undefined until the module is there. */
export function hookForModule<Module>(loading: Promise<Module>): () => Module | undefined {
  const useModule = create<{ module?: Module }>(() => ({}))
  attempt('A part of the page did not load', async () => useModule.setState({ module: await loading }))
  return function useLoadedModule(): Module | undefined {
    return useModule(({ module }) => module)
  }
}
