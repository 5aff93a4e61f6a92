import { describe, expect, it } from 'vitest';
import { isPublicAddress, refusalOf } from './address-rule.js';

const words = (text: string) => text.trim().split(/\s+/);

describe('the address rule', () => {
  it.each(
    words(`
      0.0.0.0 10.255.255.255 100.64.0.0 100.127.255.255 127.0.0.1 127.255.0.9 169.254.0.1
      172.16.0.0 172.31.255.255 192.0.0.8 192.168.0.1 198.19.255.255 224.0.0.1 255.255.255.255
      :: ::1 fe80::1 fe80::1%eth0 fc00::1 fd00::2 ff02::1 ::ffff:10.0.0.1 ::ffff:7f00:1 ::10.0.0.1
      64:ff9b::a00:1 2002:a00:1:: 2001::1 2001:db8::1 nonsense`),
  )('holds that %s is not public', (address) => expect(isPublicAddress(address)).toBe(false));

  it.each(
    words(`
      9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 128.0.0.0 172.15.255.255 172.32.0.0
      192.169.0.0 223.255.255.255 2001:200::1 2a00::1`),
  )('holds that %s is public', (address) => expect(isPublicAddress(address)).toBe(true));

  it('refuses a name of which any address is not public, without telling the address', () => {
    const url = new URL('https://hooks.example/done');
    expect(refusalOf(url, ['11.0.0.1', '2a00::1'], [])).toBeUndefined();
    expect(refusalOf(url, ['11.0.0.1', '10.0.0.1'], [])).toMatch(
      /^hooks.example is not a public\D+$/,
    );
  });

  it.each([
    ['http://CI.example/x', 'ci.example', true],
    ['http://ci.example:8080', 'ci.example', true],
    ['https://ci.example', 'ci.example:443', true],
    ['http://[fd00::2]:81', '[fd00::2]:81', true],
    ['http://ci.example:8080', 'ci.example:80', false],
    ['http://a.ci.example', 'ci.example', false],
    ['http://ci.example.other.example', 'ci.example', false],
    ['http://ci.example@other.example', 'ci.example', false],
  ])('for %s with %s listed allows: %s', (url, listed, isAllowed) => {
    expect(refusalOf(new URL(url), ['10.0.0.1'], [listed]) === undefined).toBe(isAllowed);
  });
});
