/** Sockets, with the numbers of x86-64 Linux. */
import type { ConstantGroup } from "../types.ts";
import { OpenFlag } from "./files.ts";

export const AddressFamily = {
  AF_UNSPEC: 0,
  AF_UNIX: 1,
  AF_INET: 2,
  AF_INET6: 10,
} as const;

export const SocketType = {
  SOCK_STREAM: 1,
  SOCK_DGRAM: 2,
  SOCK_RAW: 3,
  SOCK_SEQPACKET: 5,
} as const;

/** A type may have these added. */
export const SocketFlag = {
  SOCK_NONBLOCK: OpenFlag.O_NONBLOCK,
  SOCK_CLOEXEC: OpenFlag.O_CLOEXEC,
} as const;

export const Backlog = {
  SOMAXCONN: 4096,
} as const;

export const Shutdown = {
  SHUT_RD: 0,
  SHUT_WR: 1,
  SHUT_RDWR: 2,
} as const;

export const OptionLevel = {
  SOL_IP: 0,
  SOL_SOCKET: 1,
  SOL_IPV6: 41,
} as const;

export const SocketOption = {
  SO_DEBUG: 1,
  SO_REUSEADDR: 2,
  SO_TYPE: 3,
  SO_ERROR: 4,
  SO_DONTROUTE: 5,
  SO_BROADCAST: 6,
  SO_SNDBUF: 7,
  SO_RCVBUF: 8,
  SO_KEEPALIVE: 9,
  SO_OOBINLINE: 10,
  SO_LINGER: 13,
  SO_REUSEPORT: 15,
  SO_PEERCRED: 17,
  SO_RCVLOWAT: 18,
  SO_SNDLOWAT: 19,
  SO_RCVTIMEO: 20,
  SO_SNDTIMEO: 21,
  SO_ACCEPTCONN: 30,
  SO_PROTOCOL: 38,
  SO_DOMAIN: 39,
} as const;

export const MessageFlag = {
  MSG_OOB: 0x1,
  MSG_PEEK: 0x2,
  MSG_DONTROUTE: 0x4,
  MSG_CTRUNC: 0x8,
  MSG_TRUNC: 0x20,
  MSG_DONTWAIT: 0x40,
  MSG_EOR: 0x80,
  MSG_WAITALL: 0x100,
  MSG_CONFIRM: 0x800,
  MSG_NOSIGNAL: 0x4000,
  MSG_MORE: 0x8000,
  MSG_CMSG_CLOEXEC: 0x40000000,
} as const;

export const ControlType = {
  SCM_RIGHTS: 1,
} as const;

export const Protocol = {
  IPPROTO_TCP: 6,
  IPPROTO_UDP: 17,
} as const;

export const InetHost = {
  INADDR_ANY: 0,
  INADDR_LOOPBACK: 0x7f000001,
} as const;

export const TcpOption = {
  TCP_NODELAY: 1,
} as const;

export const NET_CONSTANTS: readonly ConstantGroup[] = [
  {
    tables: {
      AddressFamily,
      SocketType,
      SocketFlag,
      OptionLevel,
      SocketOption,
      MessageFlag,
      ControlType,
    },
  },
  { tables: { Backlog, Shutdown }, type: "u32" },
  { tables: { Protocol }, wasiLibc: "netinet/in.h" },
  { tables: { InetHost }, type: "u32", wasiLibc: "netinet/in.h" },
  { tables: { TcpOption }, wasiLibc: "netinet/tcp.h" },
];
