// The URScript program that runs on the robot. It is generated, so that it shares the driver's register layout.
import { CAPACITY, HOST, PAGE, PAIR, PROGRAM_VERSION, RESULT, START_TOLERANCE, STATUS } from "./registers.ts";

const zeros = (count: number): string => `[${Array.from({ length: count }, () => "0.0").join(", ")}]`;

export const RESIDENT_PROGRAM = `# Cellwright's resident program, layout ${PROGRAM_VERSION}. EXPERIMENTAL: it has never been run on a robot or in URSim.
# It takes a path from the Modbus server's general-purpose registers, and follows it with servoj.
global lookahead = 0.03
global servo_gain = 1000
global cycle = get_steptime()
global path = ${zeros(6 * (CAPACITY + 1))}
global stored = 0
global beat = 0
global next_joint = 0
global host_beat = read_port_register(${HOST.heartbeat})
global silence = 1000.0

def pair(address):
  return read_port_register(address) * ${PAIR}.0 + read_port_register(address + 1)
end

# Writes (angle + 8) / 16 as a 24-bit fraction: its first 14 bits, then its last 14.
def publish(joint):
  local actual = get_actual_joint_positions()
  local fraction = (actual[joint] + 8.0) / 16.0
  local coarse = 0
  local fine = 0
  local place = 0
  while place < 24:
    fraction = fraction * 2.0
    local digit = 0
    if fraction >= 1.0:
      fraction = fraction - 1.0
      digit = 1
    end
    if place < 14:
      coarse = coarse * 2 + digit
    end
    if place >= 10:
      fine = fine * 2 + digit
    end
    place = place + 1
  end
  write_port_register(${STATUS.joints} + 2 * joint, coarse)
  write_port_register(${STATUS.joints + 1} + 2 * joint, fine)
end

# Once in every cycle: both heartbeats, and one joint.
def keep_in_touch():
  beat = beat + 1
  if beat > 32767:
    beat = 1
  end
  write_port_register(${STATUS.heartbeat}, beat)
  local heard = read_port_register(${HOST.heartbeat})
  silence = silence + cycle
  if heard != host_beat:
    host_beat = heard
    silence = 0.0
  end
  publish(next_joint)
  next_joint = next_joint + 1
  if next_joint == 6:
    next_joint = 0
  end
end

def rest(cycles):
  local waited = 0
  while waited < cycles:
    keep_in_touch()
    sync()
    waited = waited + 1
  end
end

# Why the move must brake, or 0.
def stop_reason(sequence):
  local wanted = read_port_register(${HOST.stop})
  if (wanted == sequence) or (wanted == 0 - sequence):
    return ${RESULT.stopped}
  end
  if silence * 1000.0 > read_port_register(${HOST.watchdog}):
    return ${RESULT.hostLost}
  end
  return 0
end

def near(target, tolerance):
  local actual = get_actual_joint_positions()
  local j = 0
  while j < 6:
    if (actual[j] - target[j] > tolerance) or (target[j] - actual[j] > tolerance):
      return False
    end
    j = j + 1
  end
  return True
end

def along(segment, share):
  local q = ${zeros(6)}
  local j = 0
  while j < 6:
    q[j] = path[6 * segment + j] + (path[6 * segment + 6 + j] - path[6 * segment + j]) * share
    j = j + 1
  end
  return q
end

def store_page():
  local first = read_port_register(${HOST.first})
  local count = read_port_register(${HOST.count})
  local total = read_port_register(${HOST.total})
  local unit = read_port_register(${HOST.unit}) / 1000000.0
  local j = 0
  if first == 0:
    stored = 0
    while j < 6:
      path[j] = pair(${HOST.start} + 2 * j) / 1000000.0
      j = j + 1
    end
  end
  if (first != stored) or (count < 1) or (count > ${PAGE}) or (first + count > total) or (total > ${CAPACITY}):
    return False
  end
  local copied = 0
  j = 0
  while j < 6 * count:
    path[6 * first + 6 + j] = path[6 * first + j] + read_port_register(${HOST.segments} + j) * unit
    j = j + 1
    copied = copied + 1
    if copied == 24:
      copied = 0
      rest(1)
    end
  end
  stored = first + count
  return True
end

# Positions along the path are counted in segments.
def follow(sequence):
  local begin = read_port_register(${HOST.skip}) / ${PAIR}.0
  local ramp = pair(${HOST.ramp}) / 100000.0
  local duration = pair(${HOST.duration}) / 100000.0
  local fast = read_port_register(${HOST.fast}) / 100.0
  if (ramp <= 0.0) or (duration <= ramp) or (fast < 1.0):
    return ${RESULT.badPage}
  end
  local peak = (stored - begin) / (duration - ramp)
  local acceleration = peak / ramp
  local origin = along(0, begin)
  if not near(origin, ${START_TOLERANCE}):
    return ${RESULT.offPath}
  end
  local standing = get_actual_joint_positions()
  local q = origin
  local elapsed = 0.0
  local position = begin
  local speed = 0.0
  local segment = 0
  local reason = 0
  local going = True
  while going:
    keep_in_touch()
    elapsed = elapsed + cycle
    if reason == 0:
      reason = stop_reason(sequence)
    end
    if reason != 0:
      local braking = acceleration
      if read_port_register(${HOST.stop}) == 0 - sequence:
        braking = acceleration * fast
      end
      local slower = speed - braking * cycle
      if slower <= 0.0:
        position = position + speed * speed / (2.0 * braking)
        going = False
      else:
        position = position + (speed + slower) * cycle / 2.0
        speed = slower
      end
    elif elapsed >= duration:
      position = stored * 1.0
      going = False
    elif elapsed > duration - ramp:
      speed = acceleration * (duration - elapsed)
      position = stored - speed * (duration - elapsed) / 2.0
    elif elapsed > ramp:
      speed = peak
      position = begin + peak * (elapsed - ramp / 2.0)
    else:
      speed = acceleration * elapsed
      position = begin + speed * elapsed / 2.0
    end
    if position > stored:
      position = stored * 1.0
    end
    while (segment + 1 < stored) and (position >= segment + 1):
      segment = segment + 1
    end
    q = along(segment, position - segment)
    # The little by which the arm stood off the start fades out over the first ramp.
    local j = 0
    while (j < 6) and (elapsed < ramp):
      q[j] = q[j] + (standing[j] - origin[j]) * (1.0 - elapsed / ramp)
      j = j + 1
    end
    servoj(q, 0, 0, cycle, lookahead, servo_gain)
  end
  elapsed = 0.0
  while (elapsed < 1.0) and (not near(q, 0.0002)):
    keep_in_touch()
    elapsed = elapsed + cycle
    servoj(q, 0, 0, cycle, lookahead, servo_gain)
  end
  stopj(4.0)
  if not near(q, 0.002):
    return ${RESULT.notReached}
  end
  if reason != 0:
    return reason
  end
  return ${RESULT.arrived}
end

# A command that was left in the registers is adopted, and not carried out.
global handled = read_port_register(${HOST.sequence})
write_port_register(${STATUS.version}, 0)
write_port_register(${STATUS.result}, ${RESULT.started})
write_port_register(${STATUS.accepted}, handled)
write_port_register(${STATUS.done}, handled)
rest(6)
write_port_register(${STATUS.version}, ${PROGRAM_VERSION})
while True:
  rest(1)
  global requested = read_port_register(${HOST.sequence})
  if requested != handled:
    handled = requested
    global outcome = ${RESULT.badPage}
    if store_page():
      outcome = ${RESULT.pageStored}
    end
    write_port_register(${STATUS.accepted}, handled)
    if (outcome == ${RESULT.pageStored}) and (stored == read_port_register(${HOST.total})):
      outcome = follow(handled)
      rest(6)
    end
    write_port_register(${STATUS.result}, outcome)
    write_port_register(${STATUS.done}, handled)
  end
end
`;
