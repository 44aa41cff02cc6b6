-- A database of format 3, with one of each kind of result on two revisions of made-up prices, and a kept list.
PRAGMA foreign_keys = OFF;
PRAGMA application_id = 1129335896;
PRAGMA user_version = 3;
BEGIN TRANSACTION;
CREATE TABLE cell_holdings (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    cell INTEGER NOT NULL,
    ticker TEXT NOT NULL,
    weight REAL NOT NULL,
    PRIMARY KEY (study_id, cell, ticker)
  );
INSERT INTO "cell_holdings" VALUES(4,0,'S000',0.5);
INSERT INTO "cell_holdings" VALUES(4,0,'S001',0.5);
INSERT INTO "cell_holdings" VALUES(4,1,'S000',0.5);
INSERT INTO "cell_holdings" VALUES(4,1,'S001',0.5);
CREATE TABLE cells (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    cell INTEGER NOT NULL,
    theta REAL NOT NULL,
    k INTEGER NOT NULL,
    density REAL NOT NULL,
    objective REAL NOT NULL,
    upper_bound REAL NOT NULL,
    size INTEGER NOT NULL,
    mean_correlation REAL,
    max_correlation REAL,
    volatility REAL,
    overlap REAL,
    PRIMARY KEY (study_id, cell)
  );
INSERT INTO "cells" VALUES(4,0,0.08,1,6.66666666666666629659e-01,9.72517632970149314974e-02,9.72517632970149314974e-02,2,6.65076778872071838755e-02,6.65076778872071838755e-02,1.99265420410590393673e-01,1.0);
INSERT INTO "cells" VALUES(4,1,0.2,1,3.33333333333333314829e-01,9.72517632970149314974e-02,9.72517632970149314974e-02,2,6.65076778872071838755e-02,6.65076778872071838755e-02,1.99265420410590393673e-01,1.0);
CREATE TABLE datasets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    revision INTEGER NOT NULL,
    import_order INTEGER NOT NULL,
    imported_at TEXT NOT NULL,
    tickers INTEGER NOT NULL,
    days INTEGER NOT NULL,
    first_date TEXT NOT NULL,
    last_date TEXT NOT NULL,
    dates TEXT NOT NULL
  );
INSERT INTO "datasets" VALUES(1,'packed',2,1,'2026-12-20T06:13:10.701Z',3,5,'2020-01-01','2020-01-07','["2020-01-01","2020-01-02","2020-01-03","2020-01-06","2020-01-07"]');
INSERT INTO "datasets" VALUES(2,'default',2,3,'2026-12-20T06:13:11.310Z',4,30,'2020-01-01','2020-02-11','["2020-01-01","2020-01-02","2020-01-03","2020-01-06","2020-01-07","2020-01-08","2020-01-09","2020-01-10","2020-01-13","2020-01-14","2020-01-15","2020-01-16","2020-01-17","2020-01-20","2020-01-21","2020-01-22","2020-01-23","2020-01-24","2020-01-27","2020-01-28","2020-01-29","2020-01-30","2020-01-31","2020-02-03","2020-02-04","2020-02-05","2020-02-06","2020-02-07","2020-02-10","2020-02-11"]');
CREATE TABLE deltas (
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    revision INTEGER NOT NULL,
    measure TEXT NOT NULL,
    ticker TEXT NOT NULL,
    delta BLOB NOT NULL,
    PRIMARY KEY (dataset_id, revision, measure, ticker)
  );
INSERT INTO "deltas" VALUES(1,1,'prices','CENTS',X'0263C002385EB0307C28CF6060B0B7670000');
INSERT INTO "deltas" VALUES(1,1,'prices','DOUBLE',X'0E25C1B10D0030080330E7D22EFC098F2131D4AEC8A2113C0CE23B');
INSERT INTO "deltas" VALUES(1,1,'prices','GONE',X'0063C005DE887C60B077D80F00');
INSERT INTO "deltas" VALUES(1,1,'prices','SINGLE',X'0D634001071630309C59C5C070669500030F130383030300');
INSERT INTO "deltas" VALUES(1,1,'tradedValue','DOUBLE',X'016340030B14165C782E67B08C9B9F9191010800');
INSERT INTO "deltas" VALUES(1,1,'tradedValue','GONE',X'016340030D011F02BA0AA76DE666E365B26760600000');
INSERT INTO "deltas" VALUES(1,1,'tradedValue','SINGLE',X'016340030F182C1494EE795F61FDCFC0C0C0C8C00000');
CREATE TABLE equity (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    run INTEGER NOT NULL,
    date TEXT NOT NULL,
    value REAL NOT NULL,
    PRIMARY KEY (study_id, run, date)
  ) WITHOUT ROWID;
INSERT INTO "equity" VALUES(3,0,'2020-02-05',0.999000999000999);
INSERT INTO "equity" VALUES(3,0,'2020-02-06',1.00559901570719456564e+00);
INSERT INTO "equity" VALUES(3,0,'2020-02-07',1.00212933638742907049e+00);
INSERT INTO "equity" VALUES(3,0,'2020-02-10',9.92022488083153297644e-01);
INSERT INTO "equity" VALUES(3,1,'2020-02-05',1.0);
INSERT INTO "equity" VALUES(3,1,'2020-02-06',9.9780093699206418023e-01);
INSERT INTO "equity" VALUES(3,1,'2020-02-07',9.83841667463428604101e-01);
INSERT INTO "equity" VALUES(3,1,'2020-02-10',0.976288364088345);
INSERT INTO "equity" VALUES(5,0,'2020-02-03',0.999000999000999);
INSERT INTO "equity" VALUES(5,0,'2020-02-04',0.989781464997844);
INSERT INTO "equity" VALUES(5,0,'2020-02-05',9.98724185493208072017e-01);
INSERT INTO "equity" VALUES(5,0,'2020-02-06',1.005284294680804269e+00);
INSERT INTO "equity" VALUES(5,0,'2020-02-07',1.00178019867788781205e+00);
INSERT INTO "equity" VALUES(5,0,'2020-02-10',9.91694017665295413088e-01);
INSERT INTO "equity" VALUES(5,0,'2020-02-11',9.98917521305458855351e-01);
INSERT INTO "equity" VALUES(5,1,'2020-02-03',0.999000999000999);
INSERT INTO "equity" VALUES(5,1,'2020-02-04',9.91925375085967453436e-01);
INSERT INTO "equity" VALUES(5,1,'2020-02-05',1.00582256122320834457e+00);
INSERT INTO "equity" VALUES(5,1,'2020-02-06',1.00738903035004434549e+00);
INSERT INTO "equity" VALUES(5,1,'2020-02-07',0.998590310862353);
INSERT INTO "equity" VALUES(5,1,'2020-02-10',9.90113492431138442206e-01);
INSERT INTO "equity" VALUES(5,1,'2020-02-11',9.9295554555861587076e-01);
INSERT INTO "equity" VALUES(5,2,'2020-02-03',0.999000999000999);
INSERT INTO "equity" VALUES(5,2,'2020-02-04',9.92792405242837849854e-01);
INSERT INTO "equity" VALUES(5,2,'2020-02-05',1.00707445206183021646e+00);
INSERT INTO "equity" VALUES(5,2,'2020-02-06',1.0098976136397563863e+00);
INSERT INTO "equity" VALUES(5,2,'2020-02-07',1.00282869491789683458e+00);
INSERT INTO "equity" VALUES(5,2,'2020-02-10',9.940492420804550866e-01);
INSERT INTO "equity" VALUES(5,2,'2020-02-11',1.00167100838335310086e+00);
INSERT INTO "equity" VALUES(5,3,'2020-02-03',0.999000999000999);
INSERT INTO "equity" VALUES(5,3,'2020-02-04',0.989781464997844);
INSERT INTO "equity" VALUES(5,3,'2020-02-05',9.98724185493208072017e-01);
INSERT INTO "equity" VALUES(5,3,'2020-02-06',1.005284294680804269e+00);
INSERT INTO "equity" VALUES(5,3,'2020-02-07',1.00178019867788781205e+00);
INSERT INTO "equity" VALUES(5,3,'2020-02-10',9.91694017665295413088e-01);
INSERT INTO "equity" VALUES(5,3,'2020-02-11',9.98917521305458855351e-01);
CREATE TABLE holdings (
    portfolio_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    ticker TEXT NOT NULL,
    score REAL,
    weight REAL NOT NULL,
    total_return REAL,
    volatility REAL,
    sector TEXT,
    PRIMARY KEY (portfolio_id, ticker)
  );
INSERT INTO "holdings" VALUES(1,'S000',1.29046039810443963213e-01,3.33333333333333314829e-01,1.37742504409171129253e-01,0.255261393641939,NULL);
INSERT INTO "holdings" VALUES(1,'S003',0.0860329582606712,3.33333333333333314829e-01,8.984224701808396496e-02,1.67225010028592802058e-01,NULL);
INSERT INTO "holdings" VALUES(1,'S002',6.18177117273682047438e-02,3.33333333333333314829e-01,6.37684145462038554086e-02,1.68252031071837421238e-01,NULL);
INSERT INTO "holdings" VALUES(2,'S000',1.29046039810443963213e-01,0.6,1.37742504409171129253e-01,0.255261393641939,NULL);
INSERT INTO "holdings" VALUES(2,'S001',0.0697763358217936,0.4,7.22683264177039763609e-02,2.06171990590870574111e-01,NULL);
CREATE TABLE portfolios (
    id INTEGER PRIMARY KEY REFERENCES results ON DELETE CASCADE,
    source TEXT NOT NULL,
    as_of TEXT NOT NULL,
    theta REAL,
    k INTEGER NOT NULL,
    objective REAL,
    upper_bound REAL,
    optimal INTEGER,
    interrupted INTEGER NOT NULL,
    mean_correlation REAL,
    max_correlation REAL,
    volatility REAL
  );
INSERT INTO "portfolios" VALUES(1,'pick','2020-02-04',0.14,2,2.76896709798483353637e-01,2.76896709798483353637e-01,1,0,2.3627974068117285622e-02,2.65199429273458797684e-01,1.20401230740538545127e-01);
INSERT INTO "portfolios" VALUES(2,'own','2020-02-04',0.14,2,1.98822375632237563491e-01,NULL,NULL,0,1.16151139395344854543e-01,1.16151139395344854543e-01,1.82130215686465979363e-01);
CREATE TABLE rebalances (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    date TEXT NOT NULL,
    theta REAL,
    ticker TEXT NOT NULL,
    weight REAL NOT NULL,
    PRIMARY KEY (study_id, date, ticker)
  );
INSERT INTO "rebalances" VALUES(5,'2020-01-31',0.1,'S000',3.33333333333333314829e-01);
INSERT INTO "rebalances" VALUES(5,'2020-01-31',0.1,'S002',3.33333333333333314829e-01);
INSERT INTO "rebalances" VALUES(5,'2020-01-31',0.1,'S003',3.33333333333333314829e-01);
CREATE TABLE results (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT UNIQUE,
    kind TEXT NOT NULL,
    dataset_id INTEGER NOT NULL REFERENCES datasets,
    dataset_revision INTEGER NOT NULL,
    created_at TEXT NOT NULL,
    version TEXT NOT NULL,
    finished INTEGER NOT NULL,
    from_date TEXT,
    to_date TEXT,
    seed INTEGER,
    fingerprint TEXT,
    options TEXT NOT NULL,
    document TEXT NOT NULL
  );
INSERT INTO "results" VALUES(1,'picked','portfolio',2,1,'2026-12-20T06:13:11.083Z','0.2.0',1,'2020-01-01','2020-02-04',1,'0db18de25885a3544f5e0ffa8385c81ce20e4cbce948d2f82967642fa56e9438','{"to":"2020-02-04","minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","density":0.5,"k":2,"allocation":"equal","algorithm":"hybrid","seed":1}','{"kind":"portfolio","source":"pick","asOf":"2020-02-04","window":{"from":"2020-01-01","to":"2020-02-04","days":25,"periodsPerYear":252},"theta":0.14,"k":2,"objective":0.27689670979848335,"upperBound":0.27689670979848335,"gap":0,"optimal":true,"interrupted":false,"holdings":[{"ticker":"S000","score":0.12904603981044396,"weight":0.3333333333333333,"totalReturn":0.13774250440917113,"volatility":0.255261393641939,"sector":null,"movesWith":[{"ticker":"S003","correlation":0.2651994292734588}]},{"ticker":"S003","score":0.0860329582606712,"weight":0.3333333333333333,"totalReturn":0.08984224701808396,"volatility":0.1672250100285928,"sector":null,"movesWith":[{"ticker":"S000","correlation":0.2651994292734588}]},{"ticker":"S002","score":0.061817711727368205,"weight":0.3333333333333333,"totalReturn":0.06376841454620386,"volatility":0.16825203107183742,"sector":null,"movesWith":[]}],"meanCorrelation":0.023627974068117286,"maxCorrelation":0.2651994292734588,"volatility":0.12040123074053855,"universe":{"stocks":4,"candidates":4,"edges":3,"density":0.5,"meanCorrelation":0.09012496384714215,"maxCorrelation":0.2651994292734588},"excluded":[],"iterations":2,"options":{"to":"2020-02-04","minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","density":0.5,"k":2,"allocation":"equal","algorithm":"hybrid","seed":1},"span":{"from":"2020-01-01","to":"2020-02-04"},"fingerprint":"0db18de25885a3544f5e0ffa8385c81ce20e4cbce948d2f82967642fa56e9438","warnings":["The window has only 24 returns, too few to trust a correlation: chance alone moves one by about ±0.40. Use a window with 60 or more."],"notices":[{"code":"short-window","severity":"warning","tickers":[],"dates":[],"text":"The window has only 24 returns, too few to trust a correlation: chance alone moves one by about ±0.40. Use a window with 60 or more."}]}');
INSERT INTO "results" VALUES(2,'own','portfolio',2,1,'2026-12-20T06:13:11.182Z','0.2.0',1,'2020-01-01','2020-02-04',1,'0db18de25885a3544f5e0ffa8385c81ce20e4cbce948d2f82967642fa56e9438','{"to":"2020-02-04","lookback":"1y","minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","density":0.5,"k":2,"allocation":"equal","algorithm":"hybrid","seed":1}','{"kind":"portfolio","source":"own","asOf":"2020-02-04","k":2,"options":{"to":"2020-02-04","lookback":"1y","minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","density":0.5,"k":2,"allocation":"equal","algorithm":"hybrid","seed":1},"window":{"from":"2020-01-01","to":"2020-02-04","days":25,"periodsPerYear":252},"theta":0.14,"objective":0.19882237563223756,"holdings":[{"ticker":"S000","score":0.12904603981044396,"weight":0.6,"totalReturn":0.13774250440917113,"volatility":0.255261393641939,"sector":null,"movesWith":[]},{"ticker":"S001","score":0.0697763358217936,"weight":0.4,"totalReturn":0.07226832641770398,"volatility":0.20617199059087057,"sector":null,"movesWith":[]}],"meanCorrelation":0.11615113939534485,"maxCorrelation":0.11615113939534485,"volatility":0.18213021568646598,"universe":{"stocks":4,"candidates":4,"edges":3,"density":0.5,"meanCorrelation":0.09012496384714215,"maxCorrelation":0.2651994292734588},"excluded":[],"span":{"from":"2020-01-01","to":"2020-02-04"},"fingerprint":"0db18de25885a3544f5e0ffa8385c81ce20e4cbce948d2f82967642fa56e9438","warnings":["The prices cover only 2020-01-01 to 2020-02-04 of the window that was asked for.","The window has only 24 returns, too few to trust a correlation: chance alone moves one by about ±0.40. Use a window with 60 or more."],"notices":[{"code":"partial-window","severity":"warning","tickers":[],"dates":["2020-01-01","2020-02-04"],"text":"The prices cover only 2020-01-01 to 2020-02-04 of the window that was asked for."},{"code":"short-window","severity":"warning","tickers":[],"dates":[],"text":"The window has only 24 returns, too few to trust a correlation: chance alone moves one by about ±0.40. Use a window with 60 or more."}]}');
INSERT INTO "results" VALUES(3,'tested','backtest',2,1,'2026-12-20T06:13:11.255Z','0.2.0',1,'2020-02-05','2020-02-10',NULL,'6f468dde1287f59de32ac15aca58a29c48902c3e564eea3a555721d82c4d8d9f','{"from":"2020-02-04","rebalance":"none","costBps":10,"riskFree":0,"benchmark":"S002"}','{"kind":"backtest","window":{"from":"2020-02-05","to":"2020-02-10","days":4,"periodsPerYear":252},"periodsPerYear":252,"portfolio":{"id":1,"name":"picked","asOf":"2020-02-04","holdings":[{"ticker":"S000","weight":0.3333333333333333},{"ticker":"S003","weight":0.3333333333333333},{"ticker":"S002","weight":0.3333333333333333}]},"inSample":false,"metrics":{"totalReturn":-0.007977511916846702,"cagr":-0.48972128947292537,"volatility":0.12498166111059987,"sharpe":-5.334257185626376,"sortino":-6.824230756490345,"maxDrawdown":-0.013500935673145475,"calmar":-36.2731370127941,"var95":-0.009421871906620994,"cvar95":-0.010085373152241894,"alpha":1.178896282526078,"beta":0.7216282874500239,"turnover":0},"equity":[{"date":"2020-02-05","value":0.999000999000999},{"date":"2020-02-06","value":1.0055990157071946},{"date":"2020-02-07","value":1.002129336387429},{"date":"2020-02-10","value":0.9920224880831533}],"returnsByYear":[{"period":"2020","return":-0.007977511916846702}],"costs":0.000999000999000999,"contributions":[{"ticker":"S000","contribution":0.004082762703452385},{"ticker":"S003","contribution":-0.0031652909667343717},{"ticker":"S002","contribution":-0.007895982654563793}],"delisted":[],"trades":[{"date":"2020-02-05","traded":0.9990009990009989}],"comparisons":[],"benchmark":{"name":"S002","metrics":{"totalReturn":-0.023711635911655038,"cagr":-0.8667824297369549,"volatility":0.0936660113398056,"sharpe":-21.403517891235747,"sortino":-13.578753666475887,"maxDrawdown":-0.023711635911655038,"calmar":-36.55515093797907,"var95":-0.013358766712072766,"cvar95":-0.013990034495975467,"alpha":0,"beta":1.0000000000000102,"turnover":0},"equity":[{"date":"2020-02-05","value":1},{"date":"2020-02-06","value":0.9978009369920642},{"date":"2020-02-07","value":0.9838416674634286},{"date":"2020-02-10","value":0.976288364088345}],"returnsByYear":[{"period":"2020","return":-0.023711635911655038}]},"options":{"from":"2020-02-04","rebalance":"none","costBps":10,"riskFree":0,"benchmark":"S002"},"span":{"from":"2020-02-05","to":"2020-02-10"},"fingerprint":"6f468dde1287f59de32ac15aca58a29c48902c3e564eea3a555721d82c4d8d9f","warnings":[],"notices":[]}');
INSERT INTO "results" VALUES(4,'swept','sweep',2,2,'2026-12-20T06:13:11.412Z','0.2.0',1,'2020-01-15','2020-02-11',1,'eea9718a0390019bc529974e31a274d264bdd45b4ad4ad5bee437906c192a742','{"lookback":"20d","minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","allocation":"equal","algorithm":"hybrid","seed":1,"every":"monthly","density":[0.3,0.6],"k":[1],"walkForward":true,"costBps":10,"riskFree":0}','{"kind":"sweep","window":{"from":"2020-01-15","to":"2020-02-11","days":20,"periodsPerYear":252},"cells":[{"theta":0.08,"k":1,"density":0.6666666666666666,"objective":0.09725176329701493,"upperBound":0.09725176329701493,"optimal":true,"iterations":0,"gap":0,"size":2,"tickers":["S000","S001"],"weights":[0.5,0.5],"meanCorrelation":0.06650767788720718,"maxCorrelation":0.06650767788720718,"volatility":0.1992654204105904,"overlap":1,"targetDensity":0.6,"outOfSample":{"totalReturn":-0.006055816267987235,"cagr":-0.22517457862913925,"volatility":0.1714612000359763,"sharpe":-1.4155925551908648,"sortino":-1.9802693436381738,"maxDrawdown":-0.014564173208232112,"calmar":-15.460855580999528,"var95":-0.013723470352152128,"cvar95":-0.01421185216302423,"alpha":null,"beta":null,"turnover":0,"meanCorrelation":0.25967190478901214}},{"theta":0.2,"k":1,"density":0.3333333333333333,"objective":0.09725176329701493,"upperBound":0.09725176329701493,"optimal":true,"iterations":0,"gap":0,"size":2,"tickers":["S000","S001"],"weights":[0.5,0.5],"meanCorrelation":0.06650767788720718,"maxCorrelation":0.06650767788720718,"volatility":0.1992654204105904,"overlap":1,"targetDensity":0.3,"outOfSample":{"totalReturn":-0.012347338072628333,"cagr":-0.4065583539710055,"volatility":0.1712033590935131,"sharpe":-2.973819073643371,"sortino":-4.626896108163162,"maxDrawdown":-0.02116745195188341,"calmar":-19.20676871714034,"var95":-0.009943336283625537,"cvar95":-0.010022199658570208,"alpha":null,"beta":null,"turnover":0,"meanCorrelation":0.339625042045906}}],"frequency":[{"ticker":"S000","count":2,"share":1},{"ticker":"S001","count":2,"share":1}],"walkForward":{"window":{"from":"2020-02-03","to":"2020-02-11","days":7,"periodsPerYear":252},"picks":1,"overfitting":{"best":0,"trials":2,"deflatedSharpe":0.3893358682923928,"significant":false,"probability":null,"verdicts":["The deflated Sharpe ratio is 38.9%: after allowing for 2 tries, the best cell''s Sharpe ratio is not significant (under 95%), and may be luck.","The probability of overfitting is undefined: it needs two cells or more, and a dozen returns."]},"benchmark":null},"excluded":[],"options":{"lookback":"20d","minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","allocation":"equal","algorithm":"hybrid","seed":1,"every":"monthly","density":[0.3,0.6],"k":[1],"walkForward":true,"costBps":10,"riskFree":0},"span":{"from":"2020-01-06","to":"2020-02-11"},"fingerprint":"eea9718a0390019bc529974e31a274d264bdd45b4ad4ad5bee437906c192a742","warnings":["The window has only 19 returns, too few to trust a correlation: chance alone moves one by about ±0.45. Use a window with 60 or more.","On 2020-01-31: The window has only 19 returns, too few to trust a correlation: chance alone moves one by about ±0.45. Use a window with 60 or more."],"notices":[{"code":"short-window","severity":"warning","tickers":[],"dates":[],"text":"The window has only 19 returns, too few to trust a correlation: chance alone moves one by about ±0.45. Use a window with 60 or more."},{"code":"short-window","severity":"warning","tickers":[],"dates":["2020-01-31"],"text":"On 2020-01-31: The window has only 19 returns, too few to trust a correlation: chance alone moves one by about ±0.45. Use a window with 60 or more."}]}');
INSERT INTO "results" VALUES(5,'walked','walk-forward',2,2,'2026-12-20T06:13:11.640Z','0.2.0',1,'2020-02-03','2020-02-11',1,'eea9718a0390019bc529974e31a274d264bdd45b4ad4ad5bee437906c192a742','{"lookback":"20d","minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","density":0.5,"k":2,"allocation":"equal","algorithm":"hybrid","seed":1,"every":"monthly","costBps":10,"riskFree":0,"draws":1}','{"kind":"walk-forward","window":{"from":"2020-02-03","to":"2020-02-11","days":7,"periodsPerYear":252},"periodsPerYear":252,"metrics":{"totalReturn":-0.0010824786945411446,"cagr":-0.04446962857108705,"volatility":0.14121024097944934,"sharpe":-0.2632036966916102,"sortino":-0.38847837201966773,"maxDrawdown":-0.013518839483933287,"calmar":-3.289456067877557,"var95":-0.010180965630086358,"cvar95":-0.01021853500215597,"alpha":null,"beta":null,"turnover":0,"meanCorrelation":0.26932078998734443},"equity":[{"date":"2020-02-03","value":0.999000999000999},{"date":"2020-02-04","value":0.989781464997844},{"date":"2020-02-05","value":0.9987241854932081},{"date":"2020-02-06","value":1.0052842946808043},{"date":"2020-02-07","value":1.0017801986778878},{"date":"2020-02-10","value":0.9916940176652954},{"date":"2020-02-11","value":0.9989175213054589}],"returnsByYear":[{"period":"2020","return":-0.0010824786945411446}],"costs":0.000999000999000999,"contributions":[{"ticker":"S000","contribution":0.007359403792874296},{"ticker":"S003","contribution":0.0032877324837831965},{"ticker":"S002","contribution":-0.01073061397219832}],"delisted":[],"trades":[{"date":"2020-02-03","traded":0.9990009990009989}],"rebalances":[{"date":"2020-01-31","tradeDate":"2020-02-03","theta":0.1,"objective":0.29771710847881,"tickers":["S000","S002","S003"],"weights":[0.3333333333333333,0.3333333333333333,0.3333333333333333],"meanCorrelation":0.26932078998734443}],"baselines":{"equalWeight":{"metrics":{"totalReturn":-0.007044454441384129,"cagr":-0.25689217058167046,"volatility":0.14421477283865872,"sharpe":-1.9976920429891314,"sortino":-3.0420683124574257,"maxDrawdown":-0.01714882473248991,"calmar":-14.980161882170641,"var95":-0.00867283300672042,"cvar95":-0.008734182349230069,"alpha":null,"beta":null,"turnover":0,"meanCorrelation":0.2766294434614461},"equity":[{"date":"2020-02-03","value":0.999000999000999},{"date":"2020-02-04","value":0.9919253750859675},{"date":"2020-02-05","value":1.0058225612232083},{"date":"2020-02-06","value":1.0073890303500443},{"date":"2020-02-07","value":0.998590310862353},{"date":"2020-02-10","value":0.9901134924311384},{"date":"2020-02-11","value":0.9929555455586159}],"returnsByYear":[{"period":"2020","return":-0.007044454441384129}]},"topScore":{"metrics":{"totalReturn":0.0016710083833531009,"cagr":0.07264094420347678,"volatility":0.1506971015044054,"sharpe":0.528015584370156,"sortino":0.9213381166467219,"maxDrawdown":-0.01569304783500025,"calmar":4.628861452997388,"var95":-0.008367915060232572,"cvar95":-0.00875468849458938,"alpha":null,"beta":null,"turnover":0,"meanCorrelation":0.16713142190487584},"equity":[{"date":"2020-02-03","value":0.999000999000999},{"date":"2020-02-04","value":0.9927924052428378},{"date":"2020-02-05","value":1.0070744520618302},{"date":"2020-02-06","value":1.0098976136397564},{"date":"2020-02-07","value":1.0028286949178968},{"date":"2020-02-10","value":0.9940492420804551},{"date":"2020-02-11","value":1.001671008383353}],"returnsByYear":[{"period":"2020","return":0.0016710083833531009}]},"random":{"metrics":{"totalReturn":-0.0010824786945411446,"cagr":-0.04446962857108705,"volatility":0.14121024097944934,"sharpe":-0.2632036966916102,"sortino":-0.38847837201966773,"maxDrawdown":-0.013518839483933287,"calmar":-3.289456067877557,"var95":-0.010180965630086358,"cvar95":-0.01021853500215597,"alpha":null,"beta":null,"turnover":0,"meanCorrelation":0.26932078998734443},"equity":[{"date":"2020-02-03","value":0.999000999000999},{"date":"2020-02-04","value":0.989781464997844},{"date":"2020-02-05","value":0.9987241854932081},{"date":"2020-02-06","value":1.0052842946808043},{"date":"2020-02-07","value":1.0017801986778878},{"date":"2020-02-10","value":0.9916940176652954},{"date":"2020-02-11","value":0.9989175213054589}],"returnsByYear":[{"period":"2020","return":-0.0010824786945411446}],"draws":[{"totalReturn":-0.0010824786945411446,"cagr":-0.04446962857108705,"volatility":0.14121024097944934,"sharpe":-0.2632036966916102,"sortino":-0.38847837201966773,"maxDrawdown":-0.013518839483933287,"calmar":-3.289456067877557,"var95":-0.010180965630086358,"cvar95":-0.01021853500215597,"alpha":null,"beta":null,"turnover":0,"meanCorrelation":0.26932078998734443}]}},"benchmark":null,"options":{"lookback":"20d","minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","density":0.5,"k":2,"allocation":"equal","algorithm":"hybrid","seed":1,"every":"monthly","costBps":10,"riskFree":0,"draws":1},"span":{"from":"2020-01-06","to":"2020-02-11"},"fingerprint":"eea9718a0390019bc529974e31a274d264bdd45b4ad4ad5bee437906c192a742","warnings":["On 2020-01-31: The window has only 19 returns, too few to trust a correlation: chance alone moves one by about ±0.45. Use a window with 60 or more."],"notices":[{"code":"short-window","severity":"warning","tickers":[],"dates":["2020-01-31"],"text":"On 2020-01-31: The window has only 19 returns, too few to trust a correlation: chance alone moves one by about ±0.45. Use a window with 60 or more."}]}');
INSERT INTO "results" VALUES(6,'halted','sweep',2,2,'2026-12-20T06:13:12.746Z','0.2.0',0,NULL,NULL,1,NULL,'{"minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","allocation":"equal","algorithm":"hybrid","seed":1,"theta":[0.2,0.3,0.4],"k":[1]}','{"options":{"minCoverage":0.95,"screens":true,"score":"log","correlation":"pearson","allocation":"equal","algorithm":"hybrid","seed":1,"theta":[0.2,0.3,0.4],"k":[1]},"notices":[]}');
CREATE TABLE revisions (
    dataset TEXT NOT NULL,
    revision INTEGER NOT NULL,
    previous INTEGER,
    import_order INTEGER NOT NULL,
    imported_at TEXT NOT NULL,
    base INTEGER,
    shape BLOB,
    PRIMARY KEY (dataset, revision)
  );
INSERT INTO "revisions" VALUES('packed',1,NULL,0,'2026-12-20T06:13:10.631Z',2,X'AB562AC94CCE4E2D2A56B28A567276F50B0956D25172F10F75F27155D25172F7F70351C19E7EEE3EAE4AB13A4A298925A960A546064606BA0686BA06864A3A088E1132C718996306D29D9B9A585C5A0431A0A0283339B5584947A9A428312535252C31A7345529B61600');
INSERT INTO "revisions" VALUES('packed',2,1,1,'2026-12-20T06:13:10.701Z',NULL,NULL);
INSERT INTO "revisions" VALUES('default',1,NULL,2,'2026-12-20T06:13:10.750Z',2,X'55D1CB0AC2301085E17799750393935ED4D770295D949A4511419ABA12DF5DDA82FEAE860FC29C43E665CB34DEF25CEC74B1B3BB5BB58EB80FED23595FD97558F2F64A2E0F1EC3F6E80B118968898E381047203AC16DB1261A82399139E236B1B5D85ACC1173F4B78DADC5D68939E997237E8882D74443B44407445F4F70CF4379CEFB151EF334E662FDFB03');
INSERT INTO "revisions" VALUES('default',2,1,3,'2026-12-20T06:13:11.310Z',NULL,NULL);
CREATE TABLE runs (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    run INTEGER NOT NULL,
    label TEXT NOT NULL,
    portfolio_id INTEGER REFERENCES results ON DELETE SET NULL,
    in_sample INTEGER NOT NULL,
    total_return REAL,
    cagr REAL,
    volatility REAL,
    sharpe REAL,
    sortino REAL,
    max_drawdown REAL,
    calmar REAL,
    var95 REAL,
    cvar95 REAL,
    alpha REAL,
    beta REAL,
    turnover REAL,
    mean_correlation REAL,
    PRIMARY KEY (study_id, run)
  );
INSERT INTO "runs" VALUES(3,0,'picked',1,0,-7.97751191684670235559e-03,-4.89721289472925369601e-01,1.24981661110599870379e-01,-5.33425718562637563024e+00,-6.82423075649034505119e+00,-1.35009356731454754907e-02,-36.2731370127941,-9.42187190662099362248e-03,-1.00853731522418943455e-02,1.17889628252607803204e+00,7.21628287450023941929e-01,0.0,NULL);
INSERT INTO "runs" VALUES(3,1,'S002',NULL,0,-2.37116359116550379226e-02,-8.66782429736954851406e-01,0.0936660113398056,-2.14035178912357473271e+01,-1.35787536664758867743e+01,-2.37116359116550379226e-02,-3.65551509379790715579e+01,-1.33587667120727664193e-02,-1.39900344959754674434e-02,0.0,1.00000000000001021405e+00,0.0,NULL);
INSERT INTO "runs" VALUES(4,0,'density 0.6, k 1',NULL,0,-6.05581626798723515747e-03,-2.25174578629139254815e-01,1.71461200035976313316e-01,-1.41559255519086479857e+00,-1.98026934363817375128e+00,-1.45641732082321118113e-02,-1.54608555809995280578e+01,-1.37234703521521284041e-02,-1.42118521630242300446e-02,NULL,NULL,0.0,2.59671904789012142344e-01);
INSERT INTO "runs" VALUES(4,1,'density 0.3, k 1',NULL,0,-1.2347338072628333272e-02,-4.06558353971005481675e-01,1.7120335909351311332e-01,-2.97381907364337116916e+00,-4.62689610816316232444e+00,-2.11674519518834092224e-02,-1.92067687171403385093e+01,-9.9433362836255367867e-03,-1.00221996585702077808e-02,NULL,NULL,0.0,0.339625042045906);
INSERT INTO "runs" VALUES(5,0,'coplex',NULL,0,-1.08247869454114464815e-03,-4.44696285710870498064e-02,1.41210240979449341836e-01,-2.63203696691610200542e-01,-3.88478372019667728132e-01,-1.35188394839332870489e-02,-3.28945606787755684408e+00,-1.01809656300863582423e-02,-1.0218535002155970659e-02,NULL,NULL,0.0,2.69320789987344433313e-01);
INSERT INTO "runs" VALUES(5,1,'equal weight',NULL,0,-7.04445444138412923962e-03,-2.56892170581670464812e-01,1.4421477283865871688e-01,-1.99769204298913138906e+00,-3.04206831245742570501e+00,-1.71488247324899090173e-02,-1.49801618821706412627e+01,-0.00867283300672042,-8.73418234923006853165e-03,NULL,NULL,0.0,2.76629443461446078433e-01);
INSERT INTO "runs" VALUES(5,2,'top scorers',NULL,0,1.6710083833531008679e-03,7.26409442034767760532e-02,1.50697101504405406302e-01,0.528015584370156,9.21338116646721938529e-01,-1.56930478350002511334e-02,4.62886145299738771541e+00,-8.36791506023257247726e-03,-0.00875468849458938,NULL,NULL,0.0,1.67131421904875843154e-01);
INSERT INTO "runs" VALUES(5,3,'random',NULL,0,-1.08247869454114464815e-03,-4.44696285710870498064e-02,1.41210240979449341836e-01,-2.63203696691610200542e-01,-3.88478372019667728132e-01,-1.35188394839332870489e-02,-3.28945606787755684408e+00,-1.01809656300863582423e-02,-1.0218535002155970659e-02,NULL,NULL,0.0,2.69320789987344433313e-01);
CREATE TABLE series (
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    position INTEGER NOT NULL,
    ticker TEXT NOT NULL,
    first_day INTEGER NOT NULL,
    prices BLOB NOT NULL,
    PRIMARY KEY (dataset_id, position)
  );
INSERT INTO "series" VALUES(1,0,'CENTS',0,X'0000000000001440666666666666144085EB51B81E8514400000000000001440CDCCCCCCCCCC1440');
INSERT INTO "series" VALUES(1,1,'DOUBLE',0,X'7CD0FB55A4E1084060FAF7EA5E870540C33DDF4BB166F63FD6AD4F8E893C02400000000000000040');
INSERT INTO "series" VALUES(1,2,'SINGLE',0,X'000000A09999E13F000000403333E33F000000000000F87F000000606666E63F000000A09999E93F');
INSERT INTO "series" VALUES(2,0,'S000',0,X'9A99999999594C403333333333534C405C8FC2F5287C4C40713D0AD7A3504C40B81E85EB51784C40C3F5285C8F024D40F6285C8FC2954D40EC51B81E85CB4D406666666666264E400000000000C04E400AD7A3703D6A4F40E17A14AE47E14E403333333333134F40B81E85EB51584F40C3F5285C8FA24F400000000000A04E403D0AD7A370DD4E406666666666064E40295C8FC2F5084F40AE47E17A148E4F40E17A14AE47E14F40A4703D0AD7335040E17A14AE47815040D7A3703D0A675040713D0AD7A32050400000000000505040A4703D0AD7A350407B14AE47E1CA50403333333333835040A4703D0AD7C35040');
INSERT INTO "series" VALUES(2,1,'S001',0,X'713D0AD7A3B05540D7A3703D0A075640A4703D0AD7135640C3F5285C8FB25540A4703D0AD7D35540AE47E17A14EE554014AE47E17A0456409A99999999095640D7A3703D0A375640AE47E17A14FE55408FC2F5285CFF554033333333339355408FC2F5285C3F5540B81E85EB51885540295C8FC2F5785540AE47E17A146E5540A4703D0AD7D355401F85EB51B82E5640295C8FC2F50856401F85EB51B8AE5640D7A3703D0A77564052B81E85EB2157406666666666265740F6285C8FC245574052B81E85EB4157403D0AD7A370ED57403D0AD7A3709D57400AD7A3703D0A574014AE47E17AF45640D7A3703D0AB75640');
INSERT INTO "series" VALUES(2,2,'S002',0,X'14AE47E17A4458409A99999999B9584000000000009058401F85EB51B8AE58403333333333D35840D7A3703D0AD7584052B81E85EBB158403D0AD7A3702D58400000000000105840333333333343584066666666668658403333333333C35840A4703D0AD7D35840E17A14AE478159406666666666865940295C8FC2F5C859400000000000705940AE47E17A148E5940D7A3703D0A875940F6285C8FC2D55940D7A3703D0A975940A4703D0AD7D35940713D0AD7A3F05940E17A14AE47115A40713D0AD7A3D05940F6285C8FC2255A40D7A3703D0A175A409A99999999B95940D7A3703D0A8759400AD7A3703D3A5940');
INSERT INTO "series" VALUES(2,3,'S003',0,X'3D0AD7A370FD49408FC2F5285CEF4940B81E85EB51F849409A99999999D94940CDCCCCCCCC2C4A40F6285C8FC2954A40F6285C8FC2354B40A4703D0AD7434B40CDCCCCCCCCEC4B408FC2F5285CCF4B4085EB51B81EC54B4052B81E85EBB14B408FC2F5285CEF4B40295C8FC2F5484C40F6285C8FC2F54B40295C8FC2F5A84B400AD7A3703D6A4B40A4703D0AD7A34B40713D0AD7A3904B40CDCCCCCCCCCC4B408FC2F5285C6F4C40CDCCCCCCCC8C4C400AD7A3703D6A4C405C8FC2F5285C4C403333333333534C4048E17A14AE674C40F6285C8FC2754C40EC51B81E854B4C40C3F5285C8F224C40A4703D0AD7A34C40');
CREATE TABLE steps (
    study_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
    key TEXT NOT NULL,
    result TEXT NOT NULL,
    preview TEXT,
    PRIMARY KEY (study_id, key)
  );
INSERT INTO "steps" VALUES(6,'cell 0','{"vertices":[0,1],"objective":0.21398770467695952,"upperBound":0.21398770467695952,"optimal":true,"iterations":0}','{"theta":0.2,"k":1,"objective":0.21398770467695952,"size":2,"tickers":["S000","S001"]}');
INSERT INTO "steps" VALUES(6,'cell 1','{"vertices":[0,1,3],"objective":0.31108019811600557,"upperBound":0.31108019811600557,"optimal":true,"iterations":0}','{"theta":0.3,"k":1,"objective":0.31108019811600557,"size":3,"tickers":["S000","S001","S003"]}');
CREATE TABLE traded_values (
    dataset_id INTEGER NOT NULL REFERENCES datasets ON DELETE CASCADE,
    position INTEGER NOT NULL,
    ticker TEXT NOT NULL,
    first_day INTEGER NOT NULL,
    amounts BLOB NOT NULL,
    PRIMARY KEY (dataset_id, position)
  );
INSERT INTO "traded_values" VALUES(1,0,'CENTS',0,X'0000000000207A440020FA4400983B4500207A45');
INSERT INTO "traded_values" VALUES(1,1,'DOUBLE',0,X'00549C450098BB4500DCDA450020FA4500B20C46');
INSERT INTO "traded_values" VALUES(1,2,'SINGLE',0,X'00541C4600F62B4600983B46003A4B4600DC5A46');
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('datasets',2);
INSERT INTO "sqlite_sequence" VALUES('results',6);
CREATE TABLE lists (
    name TEXT PRIMARY KEY,
    option TEXT NOT NULL,
    summary TEXT NOT NULL,
    added_at TEXT NOT NULL,
    content BLOB NOT NULL
  );
INSERT INTO "lists" VALUES('sectors.csv','sectors','2 stocks','2025-01-02T03:04:05.000Z',X'533030302C456E657267790A533030312C42616E6B730A');
COMMIT;
