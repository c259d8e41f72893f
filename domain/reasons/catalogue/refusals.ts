// The causes of a person's recent refusals, and their remedies, as an administrator reads them.
import { remark } from '../wording.ts';

export const refusals = {
  askToGrant: remark(
    'Have them ask for access, or have whoever hands it out grant it.',
    '请此人申请访问权限，或由有权授予的人直接授予。',
  ),
  askToSignInAgain: remark(
    'Have them sign in again. A token must be made anew after that.',
    '请此人重新登录；如使用令牌，须在登录后重新创建。',
  ),
  checkAtSource: remark(
    'Check their account at its source, and the settings that say whom that source admits.',
    '请检查此人在其来源处的账号，以及该来源的准入设置。',
  ),
  checkPortalForLoop: remark(
    'Check whether the portal sends them round in a loop. The limit lifts within an hour.',
    '请检查该门户是否反复跳转登录。此限制将在一小时内解除。',
  ),
  choosePassword: remark('Have them sign in with a browser and choose a password.', '请此人在浏览器中登录并设置密码。'),
  enableAccount: remark('Enable the account, if they should have it.', '如果此人应当使用该账号，请启用它。'),
  enrolFactor: remark(
    'Have them set up a second factor, and sign in with it. A program needs a token that was made after that.',
    '请此人设置两步验证并用其登录；程序须使用此后创建的令牌。',
  ),
  giveRoleUser: remark(
    'Give them the authority ROLE_user, or check that their source still admits them.',
    '请为此人添加权限标识 ROLE_user，或检查其来源是否仍允许其登录。',
  ),
  hadExpiredGrant: remark('Their grant had expired at {at:time}.', '此人的授权已于 {at:time} 到期。'),
  hadNarrowedToken: remark('They used a token that is narrowed to other things.', '此人使用的令牌不包含此权限。'),
  hadNoGrant: remark('No grant allowed it.', '没有授权允许此操作。'),
  hadTooManySignIns: remark(
    'They had signed in to portals too often in one hour.',
    '此人在一小时内登录门户的次数过多。',
  ),
  hadWrongCode: remark('The code was wrong.', '验证码错误。'),
  hadWrongPasskey: remark('The passkey was not accepted.', '通行密钥未被接受。'),
  hadWrongPassword: remark('The password was wrong.', '密码错误。'),
  isAllowedNow: remark('Nothing is needed: they have this access now.', '无需处理：此人现在已有此权限。'),
  makeWiderToken: remark('Have them make a token that includes this.', '请此人创建包含此权限的令牌。'),
  resetFactorsIfLost: remark(
    'Have them check their device and its clock. If it is lost, reset their second factors.',
    '请此人检查设备及其时间。如果设备已丢失，请重置其两步验证。',
  ),
  resetPassword: remark(
    "If it was them, reset their password. A directory's password is reset there.",
    '如果是本人操作，请重置其密码；目录服务的密码须在目录服务中重置。',
  ),
  waitForLockOut: remark(
    'Have them wait until the lock-out ends. A new password does not end it.',
    '请此人等待锁定结束；重置密码不能解除此锁定。',
  ),
  waitOrReset: remark(
    'Have them wait until the lock-out ends, or reset their password, which ends it.',
    '请此人等待锁定结束，或重置其密码以解除锁定。',
  ),
  wasAddressLockedOut: remark(
    'Too many wrong passwords had come from their network address, perhaps from other people.',
    '此人所在的网络地址此前密码错误次数过多，可能是他人所致。',
  ),
  wasDisabled: remark('The account was disabled.', '账号当时已停用。'),
  wasLockedOut: remark('There had been too many wrong passwords or codes.', '此前密码或验证码错误次数过多。'),
  wasShutOut: remark('The account was not allowed to sign in.', '账号当时无权登录。'),
  wasTold: remark('They were told: {told:reason}', '此人收到的提示：{told:reason}'),
};
