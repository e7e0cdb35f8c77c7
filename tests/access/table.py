"""Every route, with who may GET it and who may POST to it. No route takes any other method.

Each level includes those after it: anyone, person (signed in, an outsider too), regulator, operator, manager,
administrator. A dash is a method that the route does not take. `{f}` is the facility's pages and `{api}` its API.
"""

_PAGES = """
/                                                   person         -
/healthz                                            anyone         -
/trust/                                             anyone         -
/offline.js                                         anyone         -
/help/glossary.md                                   person         -
/sign-in/                                           anyone         anyone
/sign-in/code/                                      anyone         anyone
/sign-out/                                          -              person
/password/forgotten/                                anyone         anyone
{password_link}                                     anyone         anyone
{invitation_link}                                   anyone         anyone
/first-visit/used-up/                               anyone         anyone
/account/                                           person         person
/account/password/                                  person         person
/account/two-step/                                  person         person
/administration/health/                             administrator  administrator
/administration/facilities/                         administrator  -
/administration/facilities/add/                     administrator  administrator
/administration/accounts/                           administrator  -
/administration/accounts/{person}/                  administrator  administrator
/administration/accounts/{person}/recover/          -              administrator
/backups/                                           administrator  administrator
/backups/{backup}.zip                               administrator  -
{f}/                                                regulator      -
{f}/updating/                                       regulator      -
{f}/search/?q=o                                     regulator      -
{f}/help/first-week.md                              regulator      -
{f}/upgrade/                                        regulator      manager
{f}/checked/                                        regulator      -
{f}/calendar/                                       regulator      -
{f}/calendar.ics                                    regulator      -
{f}/alerts/                                         regulator      regulator
{f}/alerts/read/                                    -              regulator
{f}/days/2025-03-04/                                regulator      -
{f}/days/missing/                                   regulator      -
{f}/days/idle/                                      -              operator
{f}/results/                                        regulator      -
{f}/results.csv                                     regulator      -
{f}/results/{result}/                               regulator      manager
{f}/results/{total}/materials/                      regulator      -
{f}/deviations/                                     regulator      -
{f}/deviations.xlsx                                 regulator      -
{f}/deviations/{deviation}/                         regulator      manager
{f}/months/                                         regulator      -
{f}/months/2025-03/                                 regulator      manager
{f}/standing/?line=Booth+1&material=Low&amount=1    regulator      -
{f}/complies/?material=Low                          regulator      manager
{f}/headroom/?line=Booth+1&material=High            regulator      -
{f}/forecast/                                       regulator      -
{f}/what-if/?volume_pct=120                         regulator      -
{f}/most-thinner/?mix=Low                           regulator      -
{f}/log/                                            operator       -
{f}/log/codes/                                      operator       -
{f}/log/token/                                      operator       -
{f}/log/grid/                                       operator       operator
{f}/log/{lines}/                                    operator       operator
{f}/log/{lines}/entries/                            operator       -
{f}/log/{lines}/idle/                               -              operator
{f}/log/{lines}/?correct={entry}                    operator       operator
{f}/log/{lines}/void/{entry}/                       operator       operator
{f}/log/{lines}/manifest.json                       operator       -
{f}/log/{lines}/phone/                              -              operator
{f}/unusual-amounts/                                regulator      manager
{f}/phones/                                         operator       manager
{f}/round/                                          operator       operator
{f}/production/                                     operator       operator
{f}/records/                                        regulator      -
{f}/records/usage/                                  regulator      -
{f}/records/usage.csv                               regulator      -
{f}/records/usage/add/                              operator       operator
{f}/records/usage/{usage}/                          regulator      -
{f}/records/usage/{usage}/correct/                  operator       operator
{f}/records/usage/{usage}/void/                     operator       operator
{f}/records/materials/add/                          manager        manager
{f}/records/materials/{materials}/correct/          manager        manager
{f}/records/materials/{materials}/void/             manager        manager
{f}/files/{file}/                                   regulator      -
{f}/jobs/{job}/                                     regulator      -
{f}/materials/                                      regulator      -
{f}/materials/preview/                              -              manager
{f}/materials/sheet/                                -              manager
{f}/materials/{materials}/                          regulator      -
{f}/materials/{materials}/void/                     manager        manager
{f}/materials/mixes/{mixes}/                        regulator      -
{f}/materials/mixes/{mixes}/void/                   manager        manager
{f}/materials/grid/                                 manager        manager
{f}/materials/grid/check/                           -              manager
{f}/materials/changes/                              -              manager
{f}/materials/lacking/                              regulator      -
{f}/materials/binder/                               manager        manager
{f}/materials/binder/read/                          -              manager
{f}/materials/binder/{sheet}/                       manager        manager
{f}/materials/sheet/{sheet}/1.png                   manager        -
{f}/new-materials/                                  regulator      manager
{f}/material-tests/                                 regulator      -
{f}/stock/                                          regulator      -
{f}/stock/log/?material=Thinner                     manager        manager
{f}/names/                                          regulator      -
{f}/names/rename/?kind=line&name=Booth+1            manager        manager
{f}/names/merge/?name=Low                           manager        manager
{f}/names/{merge}/undo/                             manager        manager
{f}/permit/                                         regulator      -
{f}/permit/add/                                     manager        -
{f}/permit/add/content/                             manager        manager
{f}/permit/add/total/                               manager        manager
{f}/permit/add/content/read-back/                   -              manager
{f}/lines/                                          regulator      -
{f}/lines/choices/                                  -              manager
{f}/lines/{lines}/                                  regulator      -
{f}/rules/                                          regulator      -
{f}/rules/reference/                                regulator      -
{f}/rules/reference.csv                             regulator      -
{f}/rules/chemicals/                                regulator      -
{f}/rules/recalculations/                           regulator      -
{f}/rules/recalculations/new/                       manager        manager
{f}/devices/                                        regulator      -
{f}/devices/chart/?device={device}&day=2025-03-04   regulator      -
{f}/devices/daily-record/?device={device}           regulator      -
{f}/devices/daily-record.csv?device={device}        regulator      -
{f}/devices/load/                                   operator       operator
{f}/devices/load/columns/?device={device}&file={file}  operator    operator
{f}/devices/files/                                  regulator      -
{f}/devices/files/{recorder_file}/void/             manager        manager
{f}/devices/schedule/?device={device}               manager        manager
{f}/inspections/                                    regulator      -
{f}/inspections/checklist/?checklist={checklist}    operator       operator
{f}/inspections/covers/                             operator       operator
{f}/inspections/fix/cover_inspections/{finding}/    operator       operator
{f}/imports/                                        manager        manager
{f}/imports/templates/usage.xlsx                    manager        -
{f}/imports/of-event/{import_event}/                regulator      -
{f}/imports/of-event/{recorder_event}/              regulator      -
{f}/imports/{imported}/                             regulator      -
{f}/imports/{imported}/products/                    manager        manager
{f}/imports/{staged}/                               manager        -
{f}/imports/{staged}/answers/                       -              manager
{f}/imports/{staged}/withdraw/                      -              manager
{f}/imports/{staged}/problems.xlsx                  manager        -
{f}/reports/                                        regulator      regulator
{f}/reports/certification/                          manager        manager
{f}/reports/made/{draft}/                           regulator      -
{f}/reports/made/{draft}.pdf                        regulator      -
{f}/reports/made/{draft}/issue/                     -              manager
{f}/reports/issued/{report}/                        regulator      -
{f}/package/                                        regulator      regulator
{f}/package/export/                                 -              regulator
{f}/retention/                                      regulator      -
{f}/retention/verify/                               -              manager
{f}/audit/                                          regulator      -
{f}/audit/{sequence}/                               regulator      -
{f}/regulator-access/                               manager        -
{f}/setup/                                          manager        -
{f}/setup/rule/                                     manager        manager
{f}/people/                                         manager        -
{f}/people/invite/                                  manager        manager
{f}/people/invitations/{invitation}/withdraw/       -              manager
{f}/people/{membership}/                            manager        manager
{f}/people/{membership}/recover/                    -              manager
{f}/tokens/                                         manager        manager
{f}/tokens/{token}/revoke/                          -              manager
{f}/tokens/{token}/hand-over/                       -              manager
/api/v1/                                            anyone         -
/api/v1/schema/                                     anyone         -
"""

_API = """
/api/v1/no/such/address/                            -              -
/api/v1/facilities/                                 person         -
{api}/                                              regulator      -
{api}/results/                                      regulator      -
{api}/results/{result}/                             regulator      -
{api}/deviations/                                   regulator      -
{api}/deviations/{deviation}/                       regulator      -
{api}/deviations/{deviation}/explain/               -              manager
{api}/jobs/{job}/                                   regulator      -
{api}/drafts/                                       -              regulator
{api}/drafts/{draft}/                               regulator      -
{api}/drafts/{draft}/pdf/                           regulator      -
{api}/drafts/{draft}/xlsx/                          regulator      -
{api}/drafts/{draft}/issue/                         -              manager
{api}/reports/                                      regulator      -
{api}/reports/{report}/                             regulator      -
{api}/reports/{report}/pdf/                         regulator      -
{api}/reports/{report}/xlsx/                        regulator      -
"""

_API_TABLE = """
{api}/RESOURCE/                                     regulator      WRITER
{api}/RESOURCE/bulk/                                -              WRITER
{api}/RESOURCE/{TABLE}/                             regulator      -
{api}/RESOURCE/{TABLE}/correct/                     -              WRITER
{api}/RESOURCE/{TABLE}/void/                        -              WRITER
"""
_BY_OPERATORS = "usage idle_days readings device_log production inspections"
_BY_MANAGERS = """
    lines materials ingredients mixes purchases stock_counts testing_conditions material_reviews
    limits content_limits permits line_permits opening_totals text_conditions attestations obligations completions
    devices tests parameters checklists
"""
API_WRITERS = dict.fromkeys(_BY_OPERATORS.split(), "operator") | dict.fromkeys(_BY_MANAGERS.split(), "manager")


def _rows(text):
    return [tuple(line.split()) for line in text.strip().splitlines()]


PAGES = _rows(_PAGES)
API = _rows(_API) + [
    row
    for table, writer in API_WRITERS.items()
    for row in _rows(
        _API_TABLE.replace("RESOURCE", table.replace("_", "-")).replace("TABLE", table).replace("WRITER", writer)
    )
]
