/** Sockets. */
import type { Structure } from "../types.ts";

/** Its port and host are big-endian. */
export const InetAddress = {
  c: "struct sockaddr_in",
  header: "netinet/in.h",
  fields: {
    family: ["u16", "sa_family_t sin_family"],
    port: ["u16", "in_port_t sin_port"],
    host: ["u32", "struct in_addr sin_addr"],
  },
  tail: {
    zeros: ["u8", "unsigned char sin_zero", 8],
  },
} as const satisfies Structure;

export const UnixAddress = {
  c: "struct sockaddr_un",
  header: "sys/un.h",
  fields: {
    family: ["u16", "sa_family_t sun_family"],
  },
  tail: {
    path: ["u8", "char sun_path", 108],
  },
} as const satisfies Structure;

export const AnyAddress = {
  c: "struct sockaddr_storage",
  header: "sys/socket.h",
  fields: {
    family: ["u16", "sa_family_t ss_family"],
  },
  tail: {
    padding: ["u8", "char __padding", 118],
    alignment: ["i64", "__INT64_TYPE__ __alignment"],
  },
} as const satisfies Structure;

export const Linger = {
  c: "struct linger",
  header: "sys/socket.h",
  fields: {
    isOn: ["i32", "int l_onoff"],
    seconds: ["i32", "int l_linger"],
  },
} as const satisfies Structure;

export const PeerCredentials = {
  c: "struct ucred",
  header: "sys/socket.h",
  fields: {
    pid: ["i32", "pid_t pid"],
    uid: ["u32", "uid_t uid"],
    gid: ["u32", "gid_t gid"],
  },
} as const satisfies Structure;

export const ControlHeader = {
  c: "struct cmsghdr",
  header: "sys/socket.h",
  fields: {
    length: ["u32", "socklen_t cmsg_len"],
    level: ["i32", "int cmsg_level"],
    type: ["i32", "int cmsg_type"],
  },
} as const satisfies Structure;

export const MessageHeader = {
  c: "struct msghdr",
  wasiLibc: "sys/socket.h",
  fields: {
    address: ["u32", "msg_name"],
    addressLength: ["u32", "msg_namelen"],
    iovecs: ["u32", "msg_iov"],
    iovecCount: ["u32", "msg_iovlen"],
    control: ["u32", "msg_control"],
    controlLength: ["u32", "msg_controllen"],
    flags: ["i32", "msg_flags"],
  },
} as const satisfies Structure;

export const NET_STRUCTURES = {
  InetAddress,
  UnixAddress,
  AnyAddress,
  Linger,
  PeerCredentials,
  ControlHeader,
  MessageHeader,
};
