export interface Task {
  title: string;
  due: string | null;
}

export function updateTask(task: Task, patch: Partial<Task>): Task {
  return {
    title: patch.title ?? task.title,
    // `{ due: null }` should remove the due date, and keeps it.
    due: patch.due ?? task.due,
  };
}
