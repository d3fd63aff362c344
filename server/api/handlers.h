// The table of the API's methods, which service.proto describes. Each row declares a handler of
// that name, and one of the files beside this one defines it. Handlers know no transport.
#pragma once

#include "absl/status/statusor.h"
#include "matchprobe/v1/service.pb.h"
#include "server/api/call.h"

// The method, the least role that may call it, the lane whose limit it counts against, and its
// shape.
// clang-format off
#define MATCHPROBE_METHODS(METHOD) \
  METHOD(CreatePool,           kManage, kCall,   Unary) \
  METHOD(UploadPool,           kManage, kUpload, StreamIn) \
  METHOD(GetPool,              kRead,   kCall,   Unary) \
  METHOD(ListPools,            kRead,   kCall,   Unary) \
  METHOD(UpdatePool,           kManage, kCall,   Unary) \
  METHOD(DeletePool,           kManage, kCall,   Unary) \
  METHOD(AddParticipants,      kManage, kCall,   Unary) \
  METHOD(UpdateParticipants,   kManage, kCall,   Unary) \
  METHOD(PauseParticipant,     kManage, kCall,   Unary) \
  METHOD(ResumeParticipant,    kManage, kCall,   Unary) \
  METHOD(WithdrawParticipant,  kManage, kCall,   Unary) \
  METHOD(WelcomeParticipant,   kManage, kCall,   Unary) \
  METHOD(GetParticipant,       kRead,   kCall,   Unary) \
  METHOD(ListParticipants,     kRead,   kCall,   Unary) \
  METHOD(EraseParticipants,    kManage, kCall,   Unary) \
  METHOD(ExportParticipant,    kRead,   kCall,   StreamOut) \
  METHOD(AddPairs,             kManage, kCall,   Unary) \
  METHOD(UpdatePairs,          kManage, kCall,   Unary) \
  METHOD(BlockPairs,           kManage, kCall,   Unary) \
  METHOD(UnblockPairs,         kManage, kCall,   Unary) \
  METHOD(ListPairs,            kRead,   kCall,   Unary) \
  METHOD(UpdateRecipients,     kManage, kCall,   Unary) \
  METHOD(UpdateDonor,          kManage, kCall,   Unary) \
  METHOD(ListDonors,           kRead,   kCall,   Unary) \
  METHOD(UpdateArcs,           kManage, kCall,   Unary) \
  METHOD(ListArcs,             kRead,   kCall,   Unary) \
  METHOD(AddItems,             kManage, kCall,   Unary) \
  METHOD(UpdateItems,          kManage, kCall,   Unary) \
  METHOD(ListItems,            kRead,   kCall,   Unary) \
  METHOD(UpdateBuyerTypes,     kManage, kCall,   Unary) \
  METHOD(ListBuyerTypes,       kRead,   kCall,   Unary) \
  METHOD(ListInterests,        kRead,   kCall,   Unary) \
  METHOD(CreateBuyer,          kReport, kCall,   Unary) \
  METHOD(NextOffer,            kReport, kCall,   Unary) \
  METHOD(EndVisit,             kReport, kCall,   Unary) \
  METHOD(GetBuyer,             kRead,   kCall,   Unary) \
  METHOD(ListBuyers,           kRead,   kCall,   Unary) \
  METHOD(UpdateResources,      kManage, kCall,   Unary) \
  METHOD(ListResources,        kRead,   kCall,   Unary) \
  METHOD(PreviewPlan,          kRead,   kCall,   StreamOut) \
  METHOD(Simulate,             kRead,   kCall,   StreamOut) \
  METHOD(StartRound,           kManage, kCall,   Unary) \
  METHOD(GetRound,             kRead,   kCall,   Unary) \
  METHOD(ListRounds,           kRead,   kCall,   Unary) \
  METHOD(ListSitOuts,          kRead,   kCall,   Unary) \
  METHOD(CreateProbe,          kManage, kCall,   Unary) \
  METHOD(GetProbe,             kRead,   kCall,   Unary) \
  METHOD(ListProbes,           kRead,   kCall,   Unary) \
  METHOD(ReportOutcome,        kReport, kCall,   Unary) \
  METHOD(BatchReportOutcomes,  kReport, kCall,   Unary) \
  METHOD(CorrectOutcome,       kReport, kCall,   Unary) \
  METHOD(BatchCorrectOutcomes, kReport, kCall,   Unary) \
  METHOD(CloseProbe,           kReport, kCall,   Unary) \
  METHOD(ConfirmProbe,         kReport, kCall,   Unary) \
  METHOD(CallOffProbe,         kReport, kCall,   Unary) \
  METHOD(ReviewTyping,         kRead,   kCall,   Unary) \
  METHOD(GetProgrammeReport,   kRead,   kCall,   StreamOut) \
  METHOD(SyncPool,             kManage, kCall,   Unary) \
  METHOD(ExportPool,           kRead,   kCall,   StreamOut) \
  METHOD(FixRounds,            kManage, kCall,   Unary) \
  METHOD(ReviewGuests,         kRead,   kCall,   Unary) \
  METHOD(GetLearning,          kRead,   kCall,   Unary) \
  METHOD(CarryOver,            kRead,   kCall,   StreamOut) \
  METHOD(GetGuestCards,        kRead,   kCall,   StreamOut) \
  METHOD(UpdateGuestAccess,    kManage, kCall,   Unary) \
  METHOD(ListGuestLinks,       kManage, kCall,   Unary) \
  METHOD(GetOwnCard,           kGuest,  kCall,   Unary) \
  METHOD(AnswerOwnDate,        kGuest,  kCall,   Unary) \
  METHOD(ListViews,            kRead,   kCall,   Unary) \
  METHOD(AddViews,             kReport, kCall,   Unary) \
  METHOD(AnswerView,           kReport, kCall,   Unary) \
  METHOD(Unmatch,              kReport, kCall,   Unary) \
  METHOD(ParseFiles,           kManage, kCall,   StreamOut) \
  METHOD(ParseOutcomes,        kReport, kCall,   StreamOut) \
  METHOD(ExplainParticipant,   kRead,   kCall,   StreamOut) \
  METHOD(GetRoundSheet,        kRead,   kCall,   StreamOut) \
  METHOD(GetPoolReport,        kRead,   kCall,   StreamOut) \
  METHOD(WatchPool,            kRead,   kStream, StreamOut) \
  METHOD(GetServerInfo,        kRead,   kCall,   Unary)
// clang-format on

namespace matchprobe::server {

template <typename Request, typename Response>
using Unary = absl::StatusOr<Response>(const Call&, const Request&);
template <typename Request, typename Response>
using StreamOut = absl::Status(const Call&, const Request&, const Send<Response>&);
template <typename Request, typename Response>
using StreamIn = absl::StatusOr<Response>(const Call&, const Receive<Request>&);

// NOLINTBEGIN(bugprone-macro-parentheses): these are names, not expressions.
#define MATCHPROBE_DECLARE(name, role, lane, Shape) \
  Shape<v1::name##Request, v1::name##Response> name;
// NOLINTEND(bugprone-macro-parentheses)
MATCHPROBE_METHODS(MATCHPROBE_DECLARE)
#undef MATCHPROBE_DECLARE

}  // namespace matchprobe::server
