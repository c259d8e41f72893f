import { conflict, forbidden, rateLimited, remark, unsupported } from '../wording.ts';

export const setUp = {
  driftAdded: remark('It was added by hand, and stays.', '它是手动添加的，将予以保留。'),
  driftChanged: remark(
    'It was changed by hand: {fields:list}. Applying changes it back.',
    '它已被手动更改：{fields:list}。应用后将改回。',
  ),
  driftDeletedAccount: remark(
    'The account {userId:quoted} has been deleted, and is not made again. Take it out of the file. A new person of that name gets what the file gives once they have signed in.',
    '账号 {userId:quoted} 已被删除，不会重新创建。请将其从文件中删除。同名的新用户登录后，才会获得文件授予的权限。',
  ),
  driftLeaver: remark(
    '{userId:quoted} has left, stays shut out and is given nothing. Take them out of the file.',
    '{userId:quoted} 已离职，仍无法登录，也不会获得任何权限。请将其从文件中删除。',
  ),
  driftRemoved: remark('It was removed by hand. Applying brings it back.', '它已被手动删除。应用后将恢复。'),
  driftRequested: remark(
    'It rests on an approved request, and stays until that ends.',
    '它来自一项已批准的申请，将保留到申请到期。',
  ),
  driftReviewed: remark(
    'The review {reviewName:quoted} removed it, so it is not given again. Take it out of the file, or apply with --restore-reviewed.',
    '它已在审查 {reviewName:quoted} 中被移除，因此不会再次授予。请将其从文件中删除，或使用 --restore-reviewed 应用。',
  ),
  driftSecret: remark(
    "The secret was replaced by hand, perhaps because it had leaked, so the file's is not brought back. Give the file a new one.",
    '密钥已被手动更换（可能因为已泄露），因此不会恢复文件中的密钥。请为文件提供新的密钥。',
  ),
  ownServiceRepository: unsupported(
    "This program's store of services cannot change a description.",
    '此程序的服务存储不支持更改描述。',
  ),
  setUpAccountHoldsDuty: forbidden(
    '{userId:quoted} holds an authority or a duty, so this takes a super admin.',
    '{userId:quoted} 持有特殊权限或管理职责，因此需要超级管理员来操作。',
  ),
  setUpAccountOfOtherSource: remark(
    'The account {userId:quoted} exists, and belongs to the source {source}.',
    '账号 {userId:quoted} 已存在，且属于来源 {source}。',
  ),
  setUpBeingApplied: conflict(
    'Another set-up is being applied. Try again when it has finished.',
    '另一份配置正在应用。请等它完成后再试。',
  ),
  setUpCallerChanged: forbidden(
    'Your token or session has ended, or you have lost a group or an authority, since this run began. Apply the set-up again.',
    '本次运行开始后，你的令牌或会话已失效，或者你失去了某个用户组或权限。请重新应用配置。',
  ),
  setUpChangeRefused: remark(
    'You may not change {name:quoted}. {obstacle:reason}',
    '你无权更改 {name:quoted}。{obstacle:reason}',
  ),
  setUpGrantExpired: remark(
    'It expired at {at:time}, and is not given. You can take it out of the file.',
    '它已于 {at:time} 到期，不会授予。可以将其从文件中删除。',
  ),
  setUpGrantOfOthers: remark(
    'You may not grant this, because you do not hand out access to its portal or scope. Check the names, or take it out of the file and ask the owner to grant it.',
    '你无权授予此项，因为其门户或范围不由你授权。请检查名称，或将其从文件中删除并请负责人授予。',
  ),
  setUpLeavesNoOwner: remark(
    'This leaves it with nobody in charge. Give it another owner.',
    '这将导致其无人负责。请指定其他负责人。',
  ),
  setUpLeftAlone: remark(
    'It already matches the file, but this set-up does not manage it ({count:count} of this kind in all). Add --adopt to take it over.',
    '它已经如此，但不归此名称管理。此类共有 {count:count} 项。使用 --adopt 可以接管。',
  ),
  setUpLeftClosed: remark(
    'A run of the set-up {setUp:quoted} has not finished, and has closed these paths to everyone: {paths:list}. Apply a file of that name to open them.',
    '配置 {setUp:quoted} 的一次运行尚未完成，以下路径已对所有人关闭：{paths:list}。应用同名文件即可重新开放。',
  ),
  setUpListedTwice: remark('{name:quoted} is there twice. Keep one.', '{name:quoted} 出现了两次。请只保留一个。'),
  setUpMadeByHand: remark(
    '{name:quoted} was made by hand, and differs in {fields:list}. Take it over with --adopt, or make the file agree.',
    '{name:quoted} 是手动创建的，且以下内容不同：{fields:list}。请使用 --adopt 接管，或修改文件使其一致。',
  ),
  setUpMadeByOther: remark(
    '{name:quoted} is managed by the set-up {setUp:quoted}, and differs in {fields:list}. Change it there, or take it over with --adopt.',
    '{name:quoted} 由配置 {setUp:quoted} 管理，且以下内容不同：{fields:list}。请在那里更改，或使用 --adopt 接管。',
  ),
  setUpMovesAddress: forbidden(
    'The set-up {setUp:quoted} is moving the portals on {host}, and this address is closed until it has finished. If this lasts, an administrator should apply that set-up again.',
    '配置 {setUp:quoted} 正在调整 {host} 上的门户，完成之前此地址暂时关闭。如果持续如此，请管理员重新应用该配置。',
  ),
  setUpNameOfOthers: remark(
    'Someone else applied the set-up {name:quoted}, and this would remove things from it. Choose another name, or take it over with --adopt.',
    '配置 {name:quoted} 是由他人应用的，此操作会从中删除内容。请改用其他名称，或使用 --adopt 接管。',
  ),
  setUpNameTaken: remark(
    'The set-up {name:quoted} manages things that you may not change. Choose another name.',
    '配置 {name:quoted} 管理着你无权更改的内容。请改用其他名称。',
  ),
  setUpNeedsOutsideSource: remark(
    '{source:quoted} is no outside source here. Those in use are: [{known:list}].',
    '{source:quoted} 不是这里的外部来源。正在使用的有：[{known:list}]。',
  ),
  setUpOvertaken: conflict(
    '{name:quoted} changed while the set-up was being applied. Apply it again.',
    '{name:quoted} 在应用配置期间发生了变化。请重新应用。',
  ),
  setUpResourceOfOthers: remark(
    'You may not declare this resource, because you do not hand out its roles. Check its name, or take it out of the file.',
    '你无权声明此资源，因为其角色不由你授予。请检查名称，或将其从文件中删除。',
  ),
  setUpRightIsLent: forbidden(
    'You may hand this out only through a borrowed role, which a set-up would outlast.',
    '你只是凭借临时借用的角色才能授予它，而配置在借用结束后仍会保留。',
  ),
  setUpSecretNotCompared: remark(
    'You may not change this secret, so the plan does not say whether the file has the same one.',
    '你无权更改此密钥，因此计划不会说明文件中的密钥是否与之相同。',
  ),
  setUpSecretOfClientStays: remark(
    'The file no longer has this secret, but it goes on working. A client needs one, so it ends only when another replaces it.',
    '文件中已没有此密钥，但它仍然有效。客户端需要密钥，因此只有被新密钥替换后它才会失效。',
  ),
  setUpSecretStays: remark(
    "The file no longer has this secret, but it goes on working. To end it, delete the portal's secrets in the console or with deleteClientSecrets.",
    '文件中已没有此密钥，但它仍然有效。如需使其失效，请在控制台或通过 deleteClientSecrets 删除该门户的密钥。',
  ),
  setUpSuperAdminAccount: remark(
    '{userId:quoted} is in GATEHOUSE_SUPER_ADMINS, so no file may declare the account.',
    '{userId:quoted} 在 GATEHOUSE_SUPER_ADMINS 中，因此任何文件都不能声明此账号。',
  ),
  setUpTakesAlong: remark(
    'Removing {name:quoted} would take along what this set-up does not manage, {count:count} in all: {names:quotedList}. Keep it, remove those first, or let them go with --adopt.',
    '删除 {name:quoted} 会连带删除不归此配置管理的内容，共 {count:count} 项：{names:quotedList}。请保留它，或先删除这些内容，或使用 --adopt 将它们一并删除。',
  ),
  setUpTurnLost: conflict(
    'This run stalled for so long that another may have begun. Apply the set-up again.',
    '本次运行停滞过久，另一次运行可能已经开始。请重新应用配置。',
  ),
  tooManySetUps: rateLimited(
    'You can plan, apply or export a set-up {most} times an hour. Try again later.',
    '你每小时最多可以计划、应用或导出配置 {most} 次。请稍后重试。',
  ),
  tooManySetUpsAtOnce: rateLimited(
    'You already have {most} plans, runs or exports under way. Try again when they have finished.',
    '你已有 {most} 项计划、应用或导出正在进行。请等它们完成后再试。',
  ),
};
