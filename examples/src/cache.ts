declare function readProxyFromSystem(): string | null;
declare function fetchAvatar(user: string): Promise<string | null>;

let proxy: string | null = null;

export function getProxy(): string | null {
  // With no proxy configured, the system is asked on every call.
  if (proxy === null) proxy = readProxyFromSystem();
  return proxy;
}

const avatars = new Map<string, string | null>();

export async function getAvatar(user: string): Promise<string | null> {
  let avatar = avatars.get(user);
  // A user with no avatar is fetched again and again.
  if (avatar == null) {
    avatar = await fetchAvatar(user);
    avatars.set(user, avatar);
  }
  return avatar;
}
