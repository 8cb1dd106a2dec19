export interface TaskContext<Progress> {
  cancelled(): boolean
  onProgress(progress: Progress): void
}
