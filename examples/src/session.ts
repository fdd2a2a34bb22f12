import { onMounted, ref, watchEffect } from "vue";

declare function loadUser(): Promise<{ name: string }>;

export function useSignedIn(): void {
  const user = ref<{ name: string } | null>(null);
  onMounted(async () => {
    user.value = await loadUser();
  });
  watchEffect(() => {
    // Everyone is sent away before the answer has come.
    if (!user.value) location.assign("/login");
  });
}

export function saveTheme(isDark: boolean): void {
  localStorage.setItem("dark", String(isDark));
}

export function loadTheme(): boolean {
  // "false" is truthy, so the theme stays dark.
  return Boolean(localStorage.getItem("dark"));
}
